//! What LaTeX's commands and environments mean for an answer, as tables.

use crate::document::numbering::Numbering;
use crate::document::page::Grid;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Sign(&'static str),
    Space,
    WideSpace,
    /// Changes the look of what follows it in its group.
    Switch,
    /// Means nothing, and nor do so many arguments.
    Ignored(usize),
    /// A space, whose argument is its width.
    Gap,
    /// Shows its last argument, after so many that say how.
    Shows(usize),
    /// Shows its argument between these.
    Wraps(&'static str, &'static str),
    /// Shows `(mod n)`.
    Modulus,
    /// Shows its two arguments with these before, between and after them.
    Pairs(&'static str, &'static str, &'static str),
    /// Puts this combining mark on its argument.
    Accent(char),
    Underline,
    /// Shows its argument. The script after it is a comment on that.
    Brace,
    /// Sets its argument as a subscript (`_`) or a superscript (`^`).
    Script(char),
    /// Sets its first argument above or below its second.
    Stacks,
    /// This arrow with its argument above it.
    LabelledArrow(&'static str),
    /// Sizes the bracket that follows.
    Sized,
    Not,
    /// Its argument is rows of equations.
    Rows,
    LineEnd,
    ParagraphEnd,
    /// Shows its last argument on a line of its own, after so many others.
    OwnLine(usize),
    /// Starts a paragraph with these words, and goes on with its argument if it has one.
    Announces(&'static str),
    Heading(usize),
    Item,
    /// An item of the class `exam`, at this depth.
    Question(usize),
    /// The heading of a question, which a course's own style file defines.
    Problem,
    SetCounter,
    StepCounter,
    ShowCounter(Numbering),
    Picture,
}

/// In both tables, spaces part the names that mean the same.
const SIGNS: &[(&str, &str)] = &[
    ("to rightarrow longrightarrow rarr rightarrowtail textrightarrow ra", "→"),
    ("Rightarrow Longrightarrow implies rArr Rarr Ra", "⇒"),
    ("mapsto longmapsto", "↦"),
    ("leftarrow longleftarrow gets larr", "←"),
    ("Leftarrow Longleftarrow impliedby", "⇐"),
    ("leftrightarrow longleftrightarrow", "↔"),
    ("Leftrightarrow Longleftrightarrow iff", "⇔"),
    ("uparrow", "↑"),
    ("downarrow", "↓"),
    ("leadsto rightsquigarrow", "⇝"),
    ("coloneqq coloneq", ":="),
    ("Coloneqq Coloneq", "::="),
    ("epsilon varepsilon eps epsi e textepsilon upepsilon upvarepsilon", "ε"),
    ("emptyset varnothing empty O", "∅"),
    ("mid alt vert textbar lvert rvert Vert |", "|"),
    ("nmid", "∤"),
    ("lbrace textbraceleft", "{"),
    ("rbrace textbraceright", "}"),
    ("lbrack", "["),
    ("rbrack", "]"),
    ("lparen", "("),
    ("rparen", ")"),
    ("langle", "⟨"),
    ("rangle", "⟩"),
    ("lfloor", "⌊"),
    ("rfloor", "⌋"),
    ("lceil", "⌈"),
    ("rceil", "⌉"),
    ("lt textless", "<"),
    ("gt textgreater", ">"),
    ("cup bigcup union", "∪"),
    ("cap bigcap", "∩"),
    ("setminus smallsetminus backslash", "∖"),
    ("textbackslash", "\\"),
    ("cdot centerdot textperiodcentered", "·"),
    ("circ", "∘"),
    ("bullet textbullet", "•"),
    ("times texttimes", "×"),
    ("div", "÷"),
    ("pm", "±"),
    ("oplus", "⊕"),
    ("otimes", "⊗"),
    ("ast star textasteriskcentered", "*"),
    ("in isin", "∈"),
    ("notin", "∉"),
    ("ni owns", "∋"),
    ("subset", "⊂"),
    ("subseteq", "⊆"),
    ("subsetneq", "⊊"),
    ("supset", "⊃"),
    ("supseteq", "⊇"),
    ("le leq leqslant leqq", "≤"),
    ("ge geq geqslant geqq", "≥"),
    ("ne neq", "≠"),
    ("equiv", "≡"),
    ("sim thicksim", "∼"),
    ("nsim", "≁"),
    ("approx", "≈"),
    ("cong", "≅"),
    ("simeq", "≃"),
    ("colon", ":"),
    ("land wedge", "∧"),
    ("lor vee", "∨"),
    ("neg lnot", "¬"),
    ("forall", "∀"),
    ("exists exist", "∃"),
    ("nexists", "∄"),
    ("bmod mod", " mod "),
    ("gcd", "gcd"),
    ("min", "min"),
    ("max", "max"),
    ("log", "log"),
    ("vdash", "⊢"),
    ("dashv", "⊣"),
    ("models vDash", "⊨"),
    ("sqcup", "⊔"),
    ("textvisiblespace", "␣"),
    ("Box square blank", "□"),
    ("bot perp", "⊥"),
    ("top", "⊤"),
    ("triangleright rhd vartriangleright", "▷"),
    ("triangleleft lhd vartriangleleft", "◁"),
    ("blacktriangleright", "►"),
    ("triangle bigtriangleup", "Δ"),
    ("diamond Diamond lozenge", "◇"),
    ("checkmark", "✓"),
    ("dagger", "†"),
    ("infty", "∞"),
    ("therefore", "∴"),
    ("because", "∵"),
    ("sum", "∑"),
    ("prime textquotesingle", "'"),
    ("dots ldots cdots dotsc dotsb vdots ddots textellipsis", "…"),
    ("textunderscore", "_"),
    ("textasciicircum", "^"),
    ("textasciitilde", "~"),
    ("textdollar", "$"),
    ("textcent cent", "¢"),
    ("sharp", "#"),
    ("slash", "/"),
    ("textendash textemdash", "-"),
    ("ss", "ß"),
    ("N natnums", "ℕ"),
    ("LaTeX", "LaTeX"),
];

const GREEK_NAMES: &str = "alpha beta gamma delta zeta eta theta vartheta iota kappa lambda mu nu xi pi rho sigma tau \
    upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma varSigma Phi Psi Omega ell";
const GREEK_LETTERS: &str = "α β γ δ ζ η θ θ ι κ λ μ ν ξ π ρ σ τ υ φ φ χ ψ ω Γ Δ Θ Λ Ξ Π Σ Σ Φ Ψ Ω l";

const COMMANDS: &[(&str, Command)] = &[
    (", ; : > = space thinspace medspace thickspace enspace enskip nobreakspace xspace indent", Command::Space),
    ("quad qquad hfill tab", Command::WideSpace),
    (
        "bf it tt rm sf sc sl em cal bfseries itshape ttfamily rmfamily sffamily scshape upshape mdseries normalfont \
         tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge displaystyle textstyle \
         scriptstyle boldmath centering raggedright raggedleft",
        Command::Switch,
    ),
    (
        "! / - @ noindent nonumber notag hline toprule midrule bottomrule hdashline limits nolimits relax protect \
         maketitle tableofcontents qed qedhere blacksquare allowbreak nobreak strut mathstrut leavevmode null \
         endhead endfirsthead endfoot endlastfoot arraybackslash FloatBarrier sloppy printanswers makeatletter \
         makeatother allowdisplaybreaks selectfont addlinespace tightlist ignorespaces unskip today",
        Command::Ignored(0),
    ),
    (
        "documentclass usepackage usetikzlibrary label ref eqref autoref cref Cref pageref cite tag vspace vphantom \
         color cellcolor rowcolor cline cmidrule hhline noalign pagestyle thispagestyle pagenumbering title author \
         date lhead chead rhead lfoot cfoot rfoot geometry graphicspath hypersetup selectlanguage linespread \
         captionsetup newcounter lstset theoremstyle sout xout st cancel bcancel xcancel deleted",
        Command::Ignored(1),
    ),
    ("setlength addtolength addtocounter newtheorem rule fontsize", Command::Ignored(2)),
    ("definecolor addcontentsline", Command::Ignored(3)),
    ("hspace phantom hphantom mspace", Command::Gap),
    (
        "text textrm texttt textbf textit textsf textsc textsl textup textnormal emph mathrm mathtt mathbf mathit \
         mathsf mathbb mathcal mathscr mathfrak mathnormal Bbb bold boldsymbol bm pmb operatorname mbox hbox fbox \
         framebox makebox boxed ensuremath mathrel mathbin mathop mathord centerline hl uline url added smash \
         shortstack makecell thead substack textcircled",
        Command::Shows(0),
    ),
    (
        "textcolor colorbox scalebox rotatebox raisebox parbox href hypertarget hyperlink adjustbox foreignlanguage",
        Command::Shows(1),
    ),
    ("resizebox multirow multicolumn fcolorbox", Command::Shows(2)),
    ("overline", Command::Wraps("¬(", ")")),
    ("pmod", Command::Modulus),
    ("footnote", Command::Wraps(" (", ")")),
    ("set Set", Command::Wraps("{", "}")),
    ("abs", Command::Wraps("|", "|")),
    ("enquote", Command::Wraps("\"", "\"")),
    ("sqrt", Command::Wraps("√(", ")")),
    ("frac dfrac tfrac", Command::Pairs("(", ")/(", ")")),
    ("diagbox backslashbox slashbox", Command::Pairs("", " \\ ", "")),
    ("hat widehat", Command::Accent('\u{302}')),
    ("tilde widetilde", Command::Accent('\u{303}')),
    ("bar", Command::Accent('\u{304}')),
    ("dot", Command::Accent('\u{307}')),
    ("ddot", Command::Accent('\u{308}')),
    ("check", Command::Accent('\u{30c}')),
    ("vec", Command::Accent('\u{20d7}')),
    ("underline", Command::Underline),
    ("underbrace overbrace", Command::Brace),
    ("textsubscript", Command::Script('_')),
    ("textsuperscript", Command::Script('^')),
    ("overset stackrel stackbin underset", Command::Stacks),
    ("xrightarrow xmapsto", Command::LabelledArrow("→")),
    ("xRightarrow xLongrightarrow", Command::LabelledArrow("⇒")),
    ("left right middle big Big bigg Bigg bigl bigr bigm Bigl Bigr Bigm biggl biggr Biggl Biggr", Command::Sized),
    ("not", Command::Not),
    ("displaylines eqalign", Command::Rows),
    ("\\ newline linebreak cr tabularnewline", Command::LineEnd),
    ("par newpage clearpage pagebreak bigskip medskip smallskip vfill hrule hrulefill", Command::ParagraphEnd),
    ("caption intertext shortintertext", Command::OwnLine(0)),
    ("captionof", Command::OwnLine(1)),
    ("chapter section", Command::Heading(1)),
    ("subsection", Command::Heading(2)),
    ("subsubsection", Command::Heading(3)),
    ("paragraph subparagraph", Command::Heading(4)),
    ("item", Command::Item),
    ("question titledquestion", Command::Question(1)),
    ("problem Problem exercise Exercise aufgabe", Command::Problem),
    ("solution Solution answer Answer", Command::Announces("Answer:")),
    ("part", Command::Question(2)),
    ("subpart", Command::Question(3)),
    ("setcounter", Command::SetCounter),
    ("stepcounter refstepcounter", Command::StepCounter),
    ("arabic", Command::ShowCounter(Numbering::Digits)),
    ("alph Alph", Command::ShowCounter(Numbering::Letters)),
    ("roman Roman", Command::ShowCounter(Numbering::Roman)),
    ("includegraphics includepdf includesvg", Command::Picture),
];

pub fn command(name: &str) -> Option<Command> {
    static BY_NAME: LazyLock<FxHashMap<&str, Command>> = LazyLock::new(|| {
        let greek = GREEK_NAMES.split(' ').zip(GREEK_LETTERS.split(' '));
        let signs = SIGNS.iter().copied().chain(greek).map(|(names, sign)| (names, Command::Sign(sign)));
        let mut by_name = FxHashMap::default();
        for (names, command) in signs.chain(COMMANDS.iter().copied()) {
            by_name.extend(names.split(' ').map(|name| (name, command)));
        }
        by_name.extend([(" ", Command::Space), ("\t", Command::Space)]);
        by_name
    });
    BY_NAME.get(name).copied()
}

/// The sign that `\not` makes of another.
pub fn negated(sign: &str) -> Option<&'static str> {
    const PAIRS: [(&str, &str); 8] =
        [("=", "≠"), ("∈", "∉"), ("≡", "≢"), ("∼", "≁"), ("≈", "≉"), ("|", "∤"), ("∃", "∄"), ("⊆", "⊈")];
    PAIRS.iter().find(|(plain, _)| *plain == sign).map(|&(_, negated)| negated)
}

/// The letter that an accent of text, such as `\"`, makes of another.
pub fn accented(accent: &str, letter: char) -> Option<char> {
    let (plain, accented) = match accent {
        "\"" => ("aouAOUei", "äöüÄÖÜëï"),
        "'" => ("aeiouAEIOU", "áéíóúÁÉÍÓÚ"),
        "`" => ("aeuAE", "àèùÀÈ"),
        "^" => ("aeiou", "âêîôû"),
        "~" => ("aonN", "ãõñÑ"),
        "c" => ("cC", "çÇ"),
        _ => return None,
    };
    accented.chars().nth(plain.find(letter)?)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Environment {
    /// Rows of cells, after so many arguments.
    Grid(Grid, usize, Cells),
    Display,
    Inline,
    Bullets,
    Numbers,
    /// A question, which is numbered by its argument or else in turn.
    Question,
    Solution,
    /// Holds ordinary text, after so many arguments.
    Box(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cells {
    Text,
    Maths,
}

pub fn environment(name: &str) -> Environment {
    match name.trim_end_matches('*') {
        "tabular" if name.ends_with('*') => Environment::Grid(Grid::Either, 2, Cells::Text),
        "tabularx" | "tabulary" => Environment::Grid(Grid::Either, 2, Cells::Text),
        "tabular" | "longtable" | "tblr" | "tabu" | "NiceTabular" => Environment::Grid(Grid::Either, 1, Cells::Text),
        "array" => Environment::Grid(Grid::Either, 1, Cells::Maths),
        "matrix" | "pmatrix" | "bmatrix" | "Bmatrix" | "vmatrix" | "smallmatrix" => {
            Environment::Grid(Grid::Either, 0, Cells::Maths)
        }
        "alignat" | "alignedat" | "IEEEeqnarray" => Environment::Grid(Grid::Equations, 1, Cells::Maths),
        "align" | "aligned" | "flalign" | "eqnarray" | "split" | "cases" | "dcases" | "rcases" => {
            Environment::Grid(Grid::Equations, 0, Cells::Maths)
        }
        "equation" | "displaymath" | "gather" | "gathered" | "multline" | "dmath" => Environment::Display,
        "math" => Environment::Inline,
        "itemize" | "description" | "compactitem" => Environment::Bullets,
        "enumerate" | "compactenum" | "inparaenum" | "questions" | "parts" | "subparts" => Environment::Numbers,
        "minipage" | "multicols" | "subfigure" | "subtable" | "adjustbox" | "spacing" | "otherlanguage" => {
            Environment::Box(1)
        }
        "wrapfigure" | "wraptable" | "adjustwidth" => Environment::Box(2),
        "problem" | "Problem" | "exercise" | "Exercise" | "question" | "homeworkProblem" | "task" | "aufgabe"
        | "Aufgabe" | "ejercicio" | "problema" | "exercicio" | "questao" | "exercice" => Environment::Question,
        "solution" | "Solution" | "solutionbox" | "solutionorbox" | "solutionorlines" | "sol" | "soln" | "answer"
        | "Answer" | "loesung" | "Loesung" | "antwort" | "solucion" | "respuesta" | "solucao" | "resposta"
        | "reponse" | "corrige" => Environment::Solution,
        _ => Environment::Box(0),
    }
}

/// The letters after the backslash that `text` starts with.
pub fn command_name(text: &str) -> &str {
    let rest = text.strip_prefix('\\').unwrap_or_default();
    &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()]
}
