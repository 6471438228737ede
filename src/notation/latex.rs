//! The LaTeX commands and HTML markup that turn up in answers.

use rustc_hash::FxHashMap;
use std::sync::LazyLock;

pub enum Command {
    Sign(&'static str),
    /// Takes a group, whose braces become these.
    Wrapper(&'static str, &'static str),
}

const SIGNS: [(&str, &str); 31] = [
    ("to rightarrow longrightarrow Rightarrow Longrightarrow mapsto implies coloneqq Coloneqq rarr rArr", "→"),
    ("epsilon varepsilon eps lambda Lambda e epsi", "ε"),
    ("emptyset varnothing empty phi", "∅"),
    ("mid vert textbar verbar", "|"),
    ("delta Delta", "δ"),
    ("Sigma", "Σ"),
    ("Gamma", "Γ"),
    ("cup", "∪"),
    ("cap", "∩"),
    ("setminus", "∖"),
    ("circ cdot middot", "·"),
    ("times", "×"),
    ("ast star lowast", "*"),
    ("in isin", "∈"),
    ("notin", "∉"),
    ("le leq", "≤"),
    ("ge geq", "≥"),
    ("ne neq", "≠"),
    ("ni", "∋"),
    ("colon", ":"),
    ("equiv", "≡"),
    ("land wedge", "∧"),
    ("lor vee", "∨"),
    ("bmod mod", " mod "),
    ("vdash", "⊢"),
    ("sqcup Box square textvisiblespace", "□"),
    ("bot perp", "⊥"),
    ("langle lt", "<"),
    ("rangle gt", ">"),
    ("prime apos", "'"),
    ("quad qquad left middle right big Big item hline noindent displaystyle nonumber notag nbsp ensp emsp", " "),
];

fn sign(name: &str) -> Option<&'static str> {
    static BY_NAME: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
        SIGNS.iter().flat_map(|&(names, sign)| names.split(' ').map(move |name| (name, sign))).collect()
    });
    BY_NAME.get(name).copied()
}

/// The command at the start of `text`, which follows a backslash, and its length.
pub fn command(text: &str) -> Option<(usize, Command)> {
    let (name, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    match name {
        "begin" | "end" | "documentclass" | "usepackage" | "section" | "subsection" => {
            let mut length = name.len() + usize::from(rest.starts_with('*'));
            while let Some(end) = text[length..]
                .strip_prefix(['{', '['])
                .and_then(|group| group.bytes().take(200).position(|byte| b"}]".contains(&byte)))
            {
                length += end + 2;
            }
            Some((length, Command::Sign("")))
        }
        "text" | "textrm" | "texttt" | "textbf" | "textit" | "mathrm" | "mathtt" | "mathbf" | "mathit" | "mathsf"
        | "mathbb" | "mathcal" | "mbox" | "underline" | "emph"
            if rest.starts_with('{') =>
        {
            Some((name.len() + 1, Command::Wrapper("", "")))
        }
        "overline" if rest.starts_with('{') => Some((name.len() + 1, Command::Wrapper("¬(", ")"))),
        "xrightarrow" if rest.starts_with('{') => Some((name.len() + 1, Command::Wrapper(" -", "→"))),
        "pmod" if rest.starts_with('{') => Some((name.len() + 1, Command::Wrapper("(mod ", ")"))),
        _ => sign(name).map(|sign| (name.len(), Command::Sign(sign))),
    }
}

/// The entity at the start of `text`: its length and what it stands for.
pub fn entity(text: &str) -> Option<(usize, String)> {
    let name = &text[1..text.bytes().take(12).position(|byte| byte == b';')?];
    let code = name.strip_prefix('#').and_then(|number| match number.strip_prefix(['x', 'X']) {
        Some(hex) => u32::from_str_radix(hex, 16).ok(),
        None => number.parse().ok(),
    });
    let named = || match name {
        "amp" => Some("&"),
        "quot" => Some("\""),
        _ => sign(name),
    };
    Some((name.len() + 2, code.and_then(char::from_u32).map(String::from).or_else(|| named().map(String::from))?))
}

/// The tag at the start of `text`. Outside HTML documents only those that cannot be a grammar's variable count.
pub fn tag(text: &str, in_html: bool) -> Option<(usize, String)> {
    let end = text.bytes().skip(1).take(2_000).position(|byte| b"<>".contains(&byte))? + 2;
    let end = Some(end).filter(|&end| text.as_bytes()[end - 1] == b'>')?;
    let name = text[1..end - 1].split([' ', '\n']).next()?.trim_end_matches('/').to_ascii_lowercase();
    let among = |names: &str| names.split(' ').any(|known| known == name.trim_start_matches('/'));
    let (length, replacement) = match name.as_str() {
        "br" => (end, "\n"),
        "sub" => (end, "_"),
        "sup" => (end, "^"),
        "/sub" | "/sup" => (end, if text[end..].starts_with(char::is_alphanumeric) { " " } else { "" }),
        _ if !in_html => return None,
        "head" | "style" | "script" | "h1" => (text.find(&format!("</{name}>")).unwrap_or(text.len()), "\n"),
        "/td" | "/th" => (end, "|"),
        "tr" => (end, "\n|"),
        _ if among("p div li tr pre h1 h2 h3 h4 head style script blockquote") => (end, "\n"),
        _ if among("!doctype html body meta span a b i u em strong code tt font ul ol table thead tbody td th") => {
            (end, "")
        }
        _ => return None,
    };
    Some((length, replacement.to_owned()))
}
