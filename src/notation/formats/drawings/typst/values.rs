//! The literals of Typst's code: strings, content, arrays and dictionaries. Whatever is computed stays opaque.

use crate::document::Text;
use crate::notation::Diagnostic;
use crate::notation::formats::drawings::scanner::Scanner;

/// Each level is a frame on the stack.
const DEEPEST: usize = 32;
/// No function of the package takes more, so a setting is looked for no further.
const MOST_SETTINGS: usize = 64;

#[derive(Clone)]
pub struct Value<'a> {
    pub form: Form<'a>,
    pub whole: Scanner<'a>,
}

#[derive(Clone)]
pub enum Form<'a> {
    /// What stands between the quotes.
    String(Scanner<'a>),
    /// A formula with its dollars, or what stands between square brackets.
    Content(Scanner<'a>),
    /// A number, or a name such as `none` or `sym.epsilon`.
    Word,
    /// An array, a dictionary, or the arguments of a call.
    Items(Vec<Item<'a>>),
    Computed,
}

#[derive(Clone)]
pub struct Item<'a> {
    pub key: Option<Scanner<'a>>,
    pub value: Value<'a>,
}

impl<'a> Value<'a> {
    pub fn items(&self) -> &[Item<'a>] {
        if let Form::Items(items) = &self.form { items } else { &[] }
    }

    pub fn get(&self, key: &str) -> Option<&Value<'a>> {
        let mut settings = self.items().iter().take(MOST_SETTINGS);
        let setting = settings.find(|item| item.key.is_some_and(|own| own.rest() == key))?;
        Some(&setting.value)
    }

    pub fn positional(&self) -> impl Iterator<Item = &Value<'a>> {
        self.items().iter().filter(|item| item.key.is_none()).map(|item| &item.value)
    }

    pub fn is(&self, word: &str) -> bool {
        matches!(self.form, Form::Word) && self.whole.rest() == word
    }

    /// The value as markup, if it is a literal.
    pub fn shown(&self) -> Option<Text> {
        match &self.form {
            Form::Content(content) => Some(content.to_text()),
            Form::String(string) => Some(as_markup(*string)),
            Form::Word if self.is("none") => Some(self.whole.empty_text()),
            Form::Word if self.whole.rest().bytes().all(|byte| byte.is_ascii_digit()) => Some(self.whole.to_text()),
            Form::Word => {
                let name = self.whole.rest().strip_prefix("sym.").or(self.whole.rest().strip_prefix("math."))?;
                Some(Text::standing_for(&format!("${name}$"), self.whole.span()))
            }
            Form::Items(_) | Form::Computed => None,
        }
    }
}

/// A string shows its signs as they are.
pub fn as_markup(mut string: Scanner) -> Text {
    let mut markup = string.empty_text();
    while !string.is_done() {
        markup.append(&string.take_while(|sign| !"\\$#*_[]<@/`~-".contains(sign)).to_text());
        let start = string.at;
        if string.eat("\\n") {
            markup.push(" \\ ", string.since(start).span());
        } else if string.eat("\\") {
            string.take_character();
            markup.append(&string.since(start).to_text());
        } else if !string.is_done() {
            let sign = string.take_character();
            markup.push(&format!("\\{}", sign.rest()), sign.span());
        }
    }
    markup
}

pub fn is_in_name(sign: char) -> bool {
    sign.is_alphanumeric() || "_-.".contains(sign)
}

pub fn skip_comments(scanner: &mut Scanner) {
    loop {
        scanner.skip_space();
        if scanner.eat("//") {
            scanner.take_line();
        } else if !scanner.eat("/*") {
            return;
        } else if scanner.take_until("*/").is_none() {
            scanner.skip_rest();
        }
    }
}

fn unclosed(scanner: Scanner) -> Diagnostic {
    scanner.fault("this is never closed").hint("check that the document compiles")
}

/// Reads what opens here up to `closer`, where a backslash protects the sign after it and `opener` nests.
fn delimited<'a>(scanner: &mut Scanner<'a>, opener: char, closer: char) -> Result<Scanner<'a>, Diagnostic> {
    let whole = *scanner;
    scanner.take_character();
    let start = scanner.at;
    let mut depth = 0_usize;
    loop {
        let inside = scanner.since(start);
        match scanner.take_character().peek().ok_or_else(|| unclosed(whole))? {
            '\\' => {
                scanner.take_character();
            }
            sign if sign == closer && depth == 0 => return Ok(inside),
            sign if sign == closer => depth -= 1,
            sign if sign == opener => depth += 1,
            _ => {}
        }
    }
}

/// One literal, name or sign.
pub fn atom<'a>(scanner: &mut Scanner<'a>) -> Result<Value<'a>, Diagnostic> {
    atom_within(scanner, 0)
}

/// The same within so many brackets.
fn atom_within<'a>(scanner: &mut Scanner<'a>, depth: usize) -> Result<Value<'a>, Diagnostic> {
    let start = scanner.at;
    let form = match scanner.peek() {
        Some('"') => Form::String(delimited(scanner, '"', '"')?),
        Some('[') => Form::Content(delimited(scanner, '[', ']')?),
        Some('$') => {
            delimited(scanner, '$', '$')?;
            Form::Content(scanner.since(start))
        }
        Some('{') => {
            delimited(scanner, '{', '}')?;
            Form::Computed
        }
        Some('(') => Form::Items(items(scanner, depth + 1)?),
        Some(sign) if is_in_name(sign) => {
            scanner.take_while(is_in_name);
            Form::Word
        }
        _ => {
            scanner.take_character();
            Form::Computed
        }
    };
    Ok(Value { form, whole: scanner.since(start) })
}

/// The atoms up to the next `,`, `:` or `)`.
fn value<'a>(scanner: &mut Scanner<'a>, depth: usize) -> Result<Option<Value<'a>>, Diagnostic> {
    skip_comments(scanner);
    let start = scanner.at;
    let mut found = None;
    while scanner.peek().is_some_and(|sign| !",:)".contains(sign)) {
        let atom = atom_within(scanner, depth)?;
        found = Some(if found.is_none() { atom } else { Value { form: Form::Computed, whole: scanner.since(start) } });
        skip_comments(scanner);
    }
    Ok(found)
}

fn items<'a>(scanner: &mut Scanner<'a>, depth: usize) -> Result<Vec<Item<'a>>, Diagnostic> {
    if depth > DEEPEST {
        return Err(Diagnostic::too_many("levels of nesting", DEEPEST).at(scanner.first_line().span()));
    }
    let whole = *scanner;
    scanner.eat("(");
    let mut items = Vec::new();
    while !scanner.eat(")") {
        if scanner.is_done() {
            return Err(unclosed(whole));
        }
        let mut found = value(scanner, depth)?;
        let mut key = None;
        if scanner.eat(":") {
            key = found.map(|key| if let Form::String(inside) = key.form { inside } else { key.whole });
            found = value(scanner, depth)?;
        }
        items.extend(found.map(|value| Item { key, value }));
        scanner.eat(",");
    }
    Ok(items)
}
