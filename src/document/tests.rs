//! What each markup language becomes.

use super::*;
use crate::testing::alphabet;

/// The blocks, each as its kind and its lines, with a marker in `⟦⟧`.
fn sketch(document: &Document) -> String {
    let line = |line: &Line| match &line.marker {
        Some(marker) => format!("⟦{}⟧{}", marker.as_str(), line.text.as_str()),
        None => line.text.as_str().trim_start_matches(' ').to_owned(),
    };
    let lines = |lines: &[Line]| lines.iter().map(line).collect::<Vec<_>>().join("\n");
    let row = |row: &Vec<Text>| row.iter().map(Text::as_str).collect::<Vec<_>>().join("¦");
    let block = |block: &Block| match &block.content {
        Content::Heading { rank, line: title } => format!("h{rank}: {}", line(title)),
        Content::Item { depth, lines: all } => format!("item{depth}: {}", lines(all)),
        Content::Paragraph(all) => lines(all),
        Content::Code(all) => format!("code: {}", lines(all)),
        Content::Maths(all) => format!("maths: {}", lines(all)),
        Content::Table(rows) => format!("table: {}", rows.iter().map(row).collect::<Vec<_>>().join("\n")),
        Content::Drawing { language, source } => format!("{language:?}: {}", source.as_str().trim()),
        Content::Picture => "picture".to_owned(),
    };
    document.blocks.iter().map(block).collect::<Vec<_>>().join("\n\n")
}

fn read_as(expected: Expected, symbols: &str, source: &str) -> String {
    sketch(&read(source, Context { alphabet: &alphabet(symbols), expected }))
}

fn assert_reads(expected: Expected, symbols: &str, cases: &[(&str, &str)]) {
    let read = |source| read_as(expected, symbols, source);
    let faults: Vec<String> = cases
        .iter()
        .filter(|(source, blocks)| read(source) != *blocks)
        .map(|(source, blocks)| format!("{source:?} is {:?}, not {blocks:?}", read(source)))
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn assert_unchanged(expected: Expected, symbols: &str, texts: &[&str]) {
    assert_reads(expected, symbols, &texts.iter().map(|&text| (text, text)).collect::<Vec<_>>());
}

#[test]
fn plain_text_that_looks_like_markup_stays() {
    assert_unchanged(
        Expected::Expression,
        "xy",
        &["x*y*", "(x|y)* x *y*", "x**y**", "[x](y)", "x*\n(y*x)*", "^x*$", "x \\unknown{y}", "~x ~~ y"],
    );
    assert_unchanged(
        Expected::General,
        "xy",
        &[
            "S_1 -> x S_2 _ y",
            "<expr> ::= <b> <table> | <a list>",
            "[x]: y",
            "S -> x\n| y",
            "*p q *r\n\t*q\t\t",
            "S -> x\n# S -> y\nT -> y // z % w",
            "S` -> xS` | y",
            "i\\j 1 2",
            "F(A) = {$}, F(B) = {$}",
            "Q \\ {p} and Q \\ F",
        ],
    );
    assert_unchanged(
        Expected::StackOrTape,
        "xy",
        &[
            "p -> q: ε, ε -> $\nq -> r: epsilon, $ -> epsilon",
            "δ(p, x, $) = (q, A$)",
            "p -> q: x,$->A$",
            "(p, x, $$) (q, $$)",
            "p * * R q\np _ _ L r",
            "_xy_ ⊢ # q x #",
            "# x q1 y",
        ],
    );
    assert_unchanged(Expected::General, "x*$`", &["S -> *S* | $S$ | `x`", "$x$"]);
    assert_unchanged(Expected::Expression, "x()*", &["\\(x\\)\\*", "R = (\\(|\\))* \\( \\)"]);
    assert_unchanged(Expected::General, "*/", &["\t*\t/"]);
    assert_unchanged(Expected::Set, "xy", &["L \\ {x}", "L \\{x}", "{ w | #x(w) % 2 = 0 }"]);
}

#[test]
fn markdown() {
    let cases = [
        ("**S** $\\to$ `xS` | *ε* ~~| y~~", "S → xS | ε"),
        ("*Regex*: **x*y***", "Regex: x*y*"),
        ("x y\n-----\np q\n* q q", "x y\np q\n⟦*⟧q q"),
        ("## Two\n> 1. S -> x\n>    - T -> y", "h2: Two\n\nitem1: ⟦> 1.⟧S -> x\n\nitem2: ⟦>    -⟧T -> y"),
        ("        $S \\to x$\n        ```\n        T -> \\epsilon\n        ```", "S → x\n\ncode: T -> ε"),
        ("```S -> x\nT -> y```", "code: S -> x\nT -> y"),
        (
            "| δ | x |\n|:-|-|\n| \\* p | $q|r$ |\n| q | `a\\|b` |\nS -> x | y",
            "table: δ¦x\n* p¦q|r\nq¦a|b\n\nS -> x | y",
        ),
        (" | x\n-|-\np | q", "table: ¦x\np¦q"),
        ("| S | → | x |\n|-|-|-|\n| T | → | y |", "maths: S → x\nT → y"),
        ("S &rarr; xS<sub>1</sub>0<br>T -&gt; <b>y</b><s>x</s><!--\nS -> x\n-->", "S → xS_1 0\nT -> y"),
        ("<table><tr><td></td><td>x</td></tr><tr><td>p</td><td>q</td></tr></table>", "table: ¦x\np¦q"),
        ("q~0~ x^\\*^", "q_0 x^*"),
        ("See ![it](a.png)", "See\n\npicture"),
        ("$$\nS \\to x\nT \\to y\n\\mid x\n$$", "maths: S → x\nT → y | x"),
        ("\\[ x^* \\] and \\[p\\] or \\(y\\)", "x^* and [p] or y"),
        ("$\\newcommand{\\o}{\\mid}$\n$x \\o y$", "x | y"),
        ("---\ntitle: Mine\n---\nx", "x"),
    ];
    assert_reads(Expected::General, "xy", &cases);
    assert_reads(Expected::Expression, "xy", &[("**It is:** *(x|y)\\*x\\**", "It is: (x|y)*x*"), ("_x | y_", "x | y")]);
    let cases = [("$\\delta(p, x, $) = (q, A$)$", "δ(p, x, $) = (q, A$)"), ("$p$, $\\$$ -> $q_1$", "p, $ -> q_1")];
    assert_reads(Expected::StackOrTape, "xy", &cases);
}

#[test]
fn latex_signs_scripts_and_groups() {
    let cases = [
        ("S_{1}0 q_{ee} N_{1,5} x^{2n} x^{*} S^{\\prime} y^\\ast", "S_1 0 q_ee N_{1,5} x^(2n) x^* S' y^*"),
        ("p \\xrightarrow{x} q \\overset{*}{\\Rightarrow} r \\not\\in \\overline{L}", "p -x→ q ⇒^* r ∉ ¬(L)"),
        ("x \\quad y\\;\\, \\hspace{4mm} \\textcolor{red}{\\mathtt{x}} \\sout{y}", "x  y  x"),
        ("\\left\\{ x \\middle| y \\right. \\lbrace \\foo{x}", "{ x | y { \\foo{x}"),
        ("F = {q_1}, {p, q}, {S} \\to {\\bf x}{}y", "F = {q_1}, {p, q}, S → xy"),
        ("\\texttt{x\\^{}*}", "x^*"),
        ("\\underbrace{x^*}_{\\text{first}} \\overbrace{y}^\\text{last}", "x^* y"),
        ("|w|_ x = x^ n, (q, _ x)", "|w|_x = x^n, (q, _ x)"),
        ("x \\text{ if $y$ is} % no\n", "x if y is"),
    ];
    for (formula, expected) in cases {
        assert_eq!(read_as(Expected::General, "xy", &format!("\\item ${formula}$")), format!("item1: ⟦•⟧{expected}"));
    }
    assert_reads(Expected::Expression, "01", &[("$(0|1)^20 \\cup 0^10$", "(0|1)^2 0 ∪ 0^10")]);
}

#[test]
fn latex_structure() {
    let cases = [
        (
            "\\documentclass{article}\\title{No}\\def\\r#1#2{#1 &\\to #2}\\newcommand\\o[1][x]{\\mid #1}\n\
             \\begin{document}\\section*{L\\\"osung}\\begin{align*}\\r{S}{y \\o} & \\r{T}{y \\o[y]}\\\\[2mm]\n\
             &\\mid x\\end{align*}\\iffalse no \\fi\\end{document} no",
            "h1: Lösung\n\nmaths: S → y | x\tT → y | y\n| x",
        ),
        ("\\iffalse \\fill no \\ifx a \\else no \\fi no \\else \\[S \\to x\\] \\fi", "S → x"),
        ("\\begin{align}S &\\to x\n T &\\to y\n y\\end{align}", "maths: S → x\nT → y y"),
        ("$$\\displaylines{S &\\to& x \\\\ T &\\to& y}$$", "maths: S → x\nT → y"),
        ("n \\equiv 1 \\pmod 12, \\overline\\Sigma", "n ≡ 1 (mod 12), ¬(Σ)"),
        ("\\begin{array}{rcl} S & \\to & x \\\\ & | & y \\end{array}", "maths: S → x\n| y"),
        (
            "\\begin{tabular}{c|c}\\multicolumn{2}{c}{T}\\\\\\hline & x\\\\ [p] & $\\to q$\\\\\\hline\\end{tabular}",
            "table: T¦\n¦x\n[p]¦→ q",
        ),
        (
            "\\begin{enumerate}[label=(\\alph*)]\\setcounter{enumi}{1}\\item x\\item[Start:] p\\end{enumerate}",
            "item1: ⟦b)⟧x\n\nitem1: Start: p",
        ),
        (
            "\\item\n\\begin{verbatim}\nS -> x % $y$\n\\end{verbatim}\\verb|x_{|",
            "item1: ⟦•⟧\n\ncode: S -> x % $y$\n\nx_{",
        ),
        ("\\item $S \\to x$\n$T \\to y$\\\\\\includegraphics[width=2cm]{a}", "item1: ⟦•⟧S → x\nT → y\n\npicture"),
        ("\\item q\\textsubscript{0} ``x'' `y' S''\nFinal:\n$\\{p\\}$", "item1: ⟦•⟧q_0 \"x\" 'y' S''\nFinal: {p}"),
        (
            "\\problem{2}\\solution{x}\\begin{lstlisting}\n$ $\\to$ y\n\\end{lstlisting}",
            "h3: Problem 2\n\nAnswer:\nx\n\ncode: $ → y",
        ),
        ("\\renewcommand{\\sout}{}\nx\\sout{y}", "x"),
        ("\\def\\a{x\\a}\\def\\b{\\c}\\def\\c{\\b}\n$\\a$", "x\\a"),
    ];
    assert_reads(Expected::General, "xy", &cases);
}

#[test]
fn html_typst_and_org() {
    let cases = [
        ("<p>S &rarr; xS<sub>1</sub><br>T &rarr; &lt;sub&gt;</p><p><del>no</del></p>", "S → xS_1\nT → <sub>"),
        (
            "<html><head><title>No</title></head><h1>One</h1><ol start=2><li><p>\\(x^*\\)</ol>",
            "h1: One\n\nitem1: ⟦2.⟧x^*",
        ),
        ("<p>digraph {</p><p>p -&gt; q }</p>", "Dot: digraph {\np -> q }"),
        ("$(x union y)^ast (epsilon.alt + x^12) q_(1 0)$", "(x ∪ y)^* (ε + x^12) q_{1 0}"),
        ("= One\n$ S &-> x \"if\" \\\n T &-> {y} $ // no", "h1: One\n\nmaths: S → x if\nT → {y}"),
        (
            "#set page(margin: 1cm)\n#figure(table(columns: 2, table.header([], $x$), [*pq*], $q_0$), caption: [No])",
            "table: ¦x\npq¦q_0",
        ),
        ("#box(body: [*x*: $p ->^x q ->^(x, y) r$], fill: \"no\")\n#let z = 1", "x: p -x→ q -x, y→ r"),
        (
            "#table(columns: (1fr,) * 3, table.cell(rowspan: 2)[Q], table.cell(colspan: 2)[I], [x], [y])",
            "table: Q¦I¦\n¦x¦y",
        ),
        ("<div><table><tr><td rowspan=2>p<td colspan=2>I<tr><td>x<td>y</table></div>", "table: p¦I¦\n¦x¦y"),
        ("$underbrace(x^ast, \"first\") y$", "x^* y"),
        ("#let o = $|$\n#align(center)[$x o y$ #strike[no]]\n#image(\"a.png\")", "x | y\n\npicture"),
        ("#+TITLE: No\n** Answer\n=x*y= \\to ~y~\n| | x |\n| p | q |", "h2: Answer\n\nx*y → y\n\ntable: ¦x\np¦q"),
        ("#+TITLE: No\n:PROPERTIES:\n:ID: no\n:END:\nx\n:LOGBOOK:\nCLOCK: no\ny", "x\ny"),
        ("#+begin_src dot :file a.png\ndigraph { p }\n#+end_src", "Dot: digraph { p }"),
    ];
    assert_reads(Expected::General, "xy", &cases);
}

#[test]
fn figures_come_with_the_definitions_before_them() {
    let cases = [
        (
            "\\tikzset{a/.style={b}}\nx\n\\begin{tikzpicture}% c\n\\end{tikzpicture}\n% \\begin{tikzpicture}",
            "x\n\nTikz: \\tikzset{a/.style={b}}\n\\begin{tikzpicture}% c\n\\end{tikzpicture}",
        ),
        ("\\Tree [.S x [.T y ] ] x", "Qtree: \\Tree [.S x [.T y ] ]\n\nx"),
        ("> ```mermaid\n> graph LR\n> ```", "Mermaid: graph LR"),
        ("// Mine\ndigraph G { p [label=\"}\"] }", "Dot: // Mine\ndigraph G { p [label=\"}\"] }"),
        ("x\nstateDiagram-v2\n[*] --> p", "x\n\nMermaid: stateDiagram-v2\n[*] --> p"),
        ("#let d = (p: 1)\n#figure(automaton(d))", "Finite: #let d = (p: 1)\n#automaton(d)"),
    ];
    assert_reads(Expected::General, "xy", &cases);
}

#[test]
fn a_label_loses_its_markup_and_keeps_its_place() {
    let context = Context { alphabet: &alphabet("xy"), expected: Expected::StackOrTape };
    let cases = [
        (Markup::Latex, "$x, \\$ \\to \\varepsilon$ \\\\ $y$", "x, $ → ε¦y"),
        (Markup::Markdown, "x, $ -> A$", "x, $ -> A$"),
        (Markup::Html, "q<sub>0</sub><br/>* y", "q_0¦* y"),
        (Markup::Typst, "$epsilon, q_0$", "ε, q_0"),
        (Markup::Latex, "\\newcommand{\\b}{\\sqcup}$\\b$", "⊔"),
    ];
    for (markup, label, expected) in cases {
        let lines = inline(&Text::copied(label, 100), markup, context);
        assert_eq!(lines.iter().map(Text::as_str).collect::<Vec<_>>().join("¦"), expected);
        assert!(lines.iter().all(|line| (100..100 + label.len()).contains(&line.whole_span().start)));
    }
}

#[test]
fn an_image_that_is_rendered_from_its_address_is_a_formula() {
    let cases = [
        ("![](https://latex.codecogs.com/svg.image?(a&plus;b)%5E*&space;a)", "(a+b)^* a"),
        ("![R](https://render.githubusercontent.com/render/math?math=a%20%5Ccup%20b)", "a ∪ b"),
        ("![](https://example.org/plot?a)", "picture"),
    ];
    assert_reads(Expected::Expression, "ab", &cases);
}

#[test]
fn dollars_within_a_formula_are_no_symbols_of_an_expression() {
    assert_reads(Expected::Expression, "ab", &[("\\[ $ab^*$ \\]", "maths: ab^*")]);
    assert_reads(Expected::Expression, "a$", &[("\\[ $a^* \\]", "maths: $a^*")]);
    assert_reads(Expected::StackOrTape, "ab", &[("\\[ a, $ \\to A$ \\]", "maths: a, $ → A$")]);
}

#[test]
fn a_canvas_alone_shows_that_a_text_is_typst() {
    let canvas = "#cetz.canvas({ state((0, 0), \"p\") })";
    assert!(read_as(Expected::General, "ab", canvas).starts_with("Finite: "));
}

#[test]
fn a_sentence_in_italics_has_no_blanks_at_its_ends() {
    let cases = [("_Each **b** takes one symbol off the stack_", "Each b takes one symbol off the stack")];
    assert_reads(Expected::StackOrTape, "ab", &cases);
}

#[test]
fn a_picture_without_an_environment_shows_that_a_text_is_latex() {
    assert!(read_as(Expected::General, "ab", "\\tikz{\\node[state] (p) {p};}").starts_with("Tikz: "));
}

#[test]
fn a_line_of_a_listing_loses_the_backticks_around_it() {
    let verbatim = "\\begin{verbatim}\n `S -> xS | y`\n\\end{verbatim}";
    let cases = [(verbatim, "code: S -> xS | y"), ("    `S -> x`", "S -> x"), ("<pre>`S -> x`</pre>", "S -> x")];
    assert_reads(Expected::General, "xy", &cases);
    assert_reads(Expected::General, "xy`", &[(verbatim, "code: `S -> xS | y`")]);
}

#[test]
fn a_dollar_of_the_alphabet_is_read_and_written_by_moves() {
    let moves = ["q_0,$->q_0,$,R", "q_0 $;q_1;$;R", "p -> p: $->X,>\np -> q: $->X,>", "p -> p: $->X,> | _->$,<"];
    assert_unchanged(Expected::StackOrTape, "x$", &moves);
    assert_reads(Expected::StackOrTape, "x$", &[("start: $q_0$", "start: q_0")]);
}

#[test]
fn html_as_editors_paste_it_loses_no_text() {
    let cases = [
        ("<p>S -&gt; x<br aria-hidden=\"true\">S -&gt; y</p>", "S -> x\nS -> y"),
        ("<html><head><title>No</title><body><p>x</p>", "x"),
        ("<div><ol data-start=\"412\"><li>x</li></ol></div>", "item1: ⟦1.⟧x"),
    ];
    assert_reads(Expected::General, "xy", &cases);
}

#[test]
fn markdown_may_hold_a_list_of_latex() {
    let list = "\\begin{itemize}\n\\item $\\delta(p, x) = q$\n\\end{itemize}";
    let cases = [
        ("**Start state:** p", "Start state: p"),
        ("* Final: `p, q`", "item1: ⟦*⟧Final: p, q"),
        ("Read `x' or `y'", "Read 'x' or 'y'"),
    ];
    for (line, expected) in cases {
        let read = read_as(Expected::General, "xy", &format!("{line}\n\n{list}"));
        assert_eq!(read, format!("{expected}\n\nitem1: ⟦•⟧δ(p, x) = q"));
    }
}
