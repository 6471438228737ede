//! The names that Typst gives to signs.

const SYMBOLS: &[(&str, &str)] = &[
    ("arrow arrow.r arrow.r.long arrow.long arrow.long.r to", "→"),
    ("arrow.r.double arrow.double arrow.r.double.long arrow.double.r arrow.double.long", "⇒"),
    ("arrow.r.bar arrow.bar mapsto", "↦"),
    ("arrow.l", "←"),
    ("arrow.l.r", "↔"),
    ("arrow.l.r.double", "⇔"),
    ("epsilon epsilon.alt", "ε"),
    ("emptyset nothing diameter", "∅"),
    ("union union.big", "∪"),
    ("inter sect", "∩"),
    ("without", "∖"),
    ("ast ast.op ast.basic star star.op convolve", "*"),
    ("plus", "+"),
    ("minus", "-"),
    ("dot dot.op dot.c", "·"),
    ("compose circle.small circle.stroked.small circle.stroked.tiny", "∘"),
    ("times", "×"),
    ("bar bar.v divides", "|"),
    ("in", "∈"),
    ("in.not", "∉"),
    ("in.rev", "∋"),
    ("subset", "⊂"),
    ("subset.eq", "⊆"),
    ("eq", "="),
    ("eq.not", "≠"),
    ("lt", "<"),
    ("gt", ">"),
    ("lt.eq", "≤"),
    ("gt.eq", "≥"),
    ("equiv", "≡"),
    ("equiv.not", "≢"),
    ("tilde tilde.op", "∼"),
    ("approx", "≈"),
    ("and", "∧"),
    ("or", "∨"),
    ("not", "¬"),
    ("forall", "∀"),
    ("exists", "∃"),
    ("tack tack.r", "⊢"),
    ("tack.l", "⊣"),
    ("bot", "⊥"),
    ("union.sq", "⊔"),
    ("square square.stroked", "□"),
    ("triangle.r triangle.stroked.r", "▷"),
    ("angle.l chevron.l", "⟨"),
    ("angle.r chevron.r", "⟩"),
    ("brace.l", "\\{"),
    ("brace.r", "\\}"),
    ("dollar", "\\$"),
    ("hash", "#"),
    ("prime", "'"),
    ("colon", ":"),
    ("comma", ","),
    ("dots dots.h dots.c dots.h.c dots.v", "…"),
    ("NN", "ℕ"),
    ("space thin med thick", " "),
    ("quad wide", "\\quad "),
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("lambda", "λ"),
    ("sigma", "σ"),
    ("phi phi.alt", "φ"),
    ("omega", "ω"),
    ("Gamma", "Γ"),
    ("Delta", "Δ"),
    ("Lambda", "Λ"),
    ("Sigma sum", "Σ"),
    ("Phi", "Φ"),
];

/// Signs that are typed with several characters, the longest first.
pub const SHORTHANDS: [(&str, &str); 13] = [
    ("|->", "↦"),
    ("-->", "→"),
    ("==>", "⇒"),
    ("<=>", "⇔"),
    ("<->", "↔"),
    ("::=", "::="),
    ("...", "…"),
    ("->", "→"),
    ("=>", "⇒"),
    ("<-", "←"),
    ("!=", "≠"),
    ("<=", "≤"),
    (">=", "≥"),
];

/// The sign, as LaTeX would have it.
pub fn symbol(name: &str) -> Option<&'static str> {
    SYMBOLS.iter().find(|(names, _)| names.split(' ').any(|known| known == name)).map(|&(_, sign)| sign)
}

/// What a function of formulas puts before and after its argument.
pub fn function(name: &str) -> Option<(&'static str, &'static str)> {
    Some(match name {
        "bold" | "upright" | "italic" | "mono" | "sans" | "serif" | "cal" | "bb" | "frak" | "op" | "lr" | "mid"
        | "display" | "inline" | "text" | "underline" | "underbrace" | "overbrace" | "limits" | "scripts" => {
            ("\\text{", "}")
        }
        "overline" => ("\\overline{", "}"),
        "macron" => ("\\bar{", "}"),
        "hat" => ("\\hat{", "}"),
        "tilde" => ("\\tilde{", "}"),
        "dot" => ("\\dot{", "}"),
        "abs" => ("|", "|"),
        "cancel" => ("\\cancel{", "}"),
        "cases" => ("\\begin{cases}", "\\end{cases}"),
        "mat" => ("\\begin{matrix}", "\\end{matrix}"),
        _ => return None,
    })
}
