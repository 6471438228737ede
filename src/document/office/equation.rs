//! Word's equations, written out as a student would type them.

use super::package::Element;
use super::prose::{EMPTY_SCRIPT, Look, Prose};
use super::word_runs::{changed, is_deleted};
use crate::document::rows;
use roxmltree::Node;

/// The combining marks of accents.
const HAT: &str = "\u{302}";
const OVERLINE: &str = "\u{305}";

pub fn write(equation: Node, prose: &mut Prose) {
    let mut matrices = equation.descendants().filter(|node| node.name() == "m");
    if let Some(matrix) = matrices.next()
        && matrix.all("mr").any(|row| row.all("e").count() > 1 && !rows::has_relation(&text(row)))
    {
        return write_table(equation, matrix, prose);
    }
    prose.write_lines(text(equation).split('\n'));
}

/// A matrix that is no list of equations is a table, with the rest of the equation before and after it. Brackets around
/// it are left out.
fn write_table(parent: Node, matrix: Node, prose: &mut Prose) {
    for part in parent.children() {
        if parent.name() == "eqArr" {
            prose.structure().end_line();
        }
        if !matrix.ancestors().any(|ancestor| ancestor == part) {
            let mut written = String::new();
            push(part, &mut written);
            prose.write_lines(written.split('\n'));
            continue;
        }
        if part != matrix {
            write_table(part, matrix, prose);
            continue;
        }
        prose.structure().begin_table();
        for row in matrix.all("mr") {
            prose.structure().begin_row();
            for cell in row.all("e") {
                prose.cell();
                prose.write(&text(cell));
            }
        }
        prose.structure().end_table();
    }
}

fn text(parent: Node) -> String {
    let mut text = String::new();
    for node in parent.children() {
        push(node, &mut text);
    }
    text
}

/// Adds an element as it would be typed. The depth of the XML bounds the recursion.
fn push(node: Node, output: &mut String) {
    let part = |name| node.child(name).map(text).unwrap_or_default();
    let settings = node.children().find(|child| child.name().ends_with("Pr"));
    let setting = |name, default| settings.and_then(|settings| settings.setting(name)).unwrap_or(default);
    let joined = |name, gap| node.all(name).map(text).collect::<Vec<_>>().join(gap);
    let written = match node.name() {
        "r" if is_struck(node) => return,
        "t" => node.text().unwrap_or_default().to_owned(),
        "br" => "\n".to_owned(),
        "sSup" if !node.child("sup").is_some_and(has_text) => part("e") + EMPTY_SCRIPT,
        "sSub" | "sSup" | "sSubSup" => part("e") + &script('_', &part("sub")) + &script('^', &part("sup")),
        "nary" => {
            let operator = setting("chr", "∫").to_owned();
            operator + &script('_', &part("sub")) + &script('^', &part("sup")) + " " + &part("e")
        }
        "d" => {
            let inside = joined("e", first_sign(setting("sepChr", "|")));
            let closer = setting("endChr", ")");
            // A brace on the left alone only gathers lines.
            let opener = if closer.is_empty() && inside.contains('\n') { "\n" } else { setting("begChr", "(") };
            format!("{opener}{inside}{closer}")
        }
        "eqArr" => joined("e", "\n").replace('&', " "),
        "m" => joined("mr", "\n"),
        "e" if node.parent().is_some_and(|row| row.name() == "mr") => text(node) + " ",
        "f" if setting("type", "") == "noBar" => part("num") + "\n" + &part("den"),
        "f" => format!("({})/({})", part("num"), part("den")),
        "bar" if setting("pos", "bot") == "top" => format!("¬({})", part("e")),
        "acc" => match setting("chr", HAT) {
            OVERLINE => format!("¬({})", part("e")),
            accent => part("e") + accent,
        },
        // The text at a brace is a comment.
        "limUpp" | "limLow" if node.child("e").and_then(|base| base.child("groupChr")).is_some() => part("e"),
        "limUpp" => labelled(&part("e"), '^', &part("lim")),
        "limLow" => labelled(&part("e"), '_', &part("lim")),
        "groupChr" if rows::has_relation(setting("chr", "")) => labelled(setting("chr", ""), '^', &part("e")),
        "del" | "moveFrom" | "phant" => return,
        _ => text(node),
    };
    output.push_str(&written);
}

fn has_text(node: Node) -> bool {
    node.descendants().any(|inner| inner.is_text())
}

fn first_sign(text: &str) -> &str {
    &text[..text.ceil_char_boundary(1)]
}

fn is_struck(run: Node) -> bool {
    run.all("rPr").any(|properties| changed(Look::default(), properties).is_struck || is_deleted(Some(properties)))
}

fn script(sign: char, text: &str) -> String {
    if text.trim().is_empty() { String::new() } else { format!("{sign}{{{}}}", text.trim()) }
}

fn labelled(base: &str, sign: char, label: &str) -> String {
    if rows::is_move(base.trim(), label.trim()) {
        format!(" -{}→ ", label.trim())
    } else {
        base.to_owned() + &script(sign, label)
    }
}
