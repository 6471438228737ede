//! A page of the manual as a list of its examples, with a record of which ones a case has used.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    /// Code within a sentence or a cell.
    Code,
    Block,
    /// A row of a table. One with code in it is covered by that code.
    Row,
}

struct Example {
    form: Form,
    section: String,
    text: String,
    /// For a row, its table's number within the section, counted from 1.
    table: usize,
    /// For a row, the code in it.
    code: Vec<String>,
    is_used: bool,
}

pub struct Page {
    examples: Vec<Example>,
    sections: Vec<String>,
    /// The heading under which examples are looked up.
    section: String,
}

impl Page {
    pub fn parse(markdown: &str) -> Page {
        let mut page = Page { examples: Vec::new(), sections: Vec::new(), section: String::new() };
        let mut text = String::new();
        let mut code = Vec::new();
        let mut table = 0;
        for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
            #[expect(clippy::wildcard_enum_match_arm, reason = "no other event starts or ends an example")]
            match event {
                Event::Start(Tag::Heading { .. } | Tag::CodeBlock(_) | Tag::TableRow) => {
                    text.clear();
                    code.clear();
                }
                Event::Start(Tag::Table(_)) => table += 1,
                Event::Text(words) => text.push_str(&words),
                Event::Code(piece) => {
                    text.push_str(&piece);
                    code.push(piece.to_string());
                    page.add(Form::Code, &piece, 0, &[]);
                }
                Event::End(TagEnd::TableCell) => text.push_str(" | "),
                Event::End(TagEnd::TableRow) => page.add(Form::Row, &text, table, &code),
                Event::End(TagEnd::CodeBlock) => page.add(Form::Block, text.trim_end(), 0, &[]),
                Event::End(TagEnd::Heading(_)) => {
                    page.section = text.clone();
                    page.sections.push(text.clone());
                    table = 0;
                }
                _ => {}
            }
        }
        page
    }

    fn add(&mut self, form: Form, text: &str, table: usize, code: &[String]) {
        let section = self.section.clone();
        let is_used = !code.is_empty();
        self.examples.push(Example { form, section, text: text.to_owned(), table, code: code.to_vec(), is_used });
    }

    pub fn turn_to(&mut self, section: &str) -> Result<(), String> {
        self.section = section.to_owned();
        if self.sections.contains(&self.section) { Ok(()) } else { Err("the page has no such heading".to_owned()) }
    }

    fn in_section(&mut self, form: Form) -> impl Iterator<Item = &mut Example> {
        self.examples.iter_mut().filter(move |example| example.form == form).filter(|it| it.section == self.section)
    }

    /// Uses each piece of code in the section that passes the test, and says how many there were.
    pub fn use_code(&mut self, fits: impl Fn(&str) -> bool) -> usize {
        let mut count = 0;
        for example in self.in_section(Form::Code).filter(|example| fits(&example.text)) {
            example.is_used = true;
            count += 1;
        }
        count
    }

    /// Uses the section's block of this number, counted from 1, and gives its text.
    fn use_block(&mut self, number: usize) -> Result<String, String> {
        let block = self.in_section(Form::Block).nth(number - 1).ok_or(format!("there is no block {number}"))?;
        block.is_used = true;
        Ok(block.text.clone())
    }

    /// Uses the section's first row that starts with these words, and gives the code in it.
    pub fn use_row(&mut self, start: &str) -> Result<Vec<String>, String> {
        let row = self.in_section(Form::Row).find(|row| row.text.starts_with(start)).ok_or("there is no such row")?;
        row.is_used = true;
        Ok(row.code.clone())
    }

    fn use_table(&mut self, number: usize) -> Result<(), String> {
        let rows: Vec<&mut Example> = self.in_section(Form::Row).filter(|row| row.table == number).collect();
        if rows.is_empty() {
            return Err(format!("there is no table {number}"));
        }
        for row in rows {
            row.is_used = true;
        }
        Ok(())
    }

    /// The text of a case with the page's examples put in, which uses them.
    pub fn fill(&mut self, text: &str) -> Result<String, String> {
        let mut filled = String::new();
        for (index, part) in text.split('`').enumerate() {
            let is_quoted = index % 2 == 1;
            if is_quoted && self.use_code(|code| code == part) == 0 {
                return Err(format!("`{part}` is not under the heading \"{}\"", self.section));
            }
            filled.push_str(part);
        }
        while let Some((mark, number)) = numbered_mark(&filled, "block") {
            filled = filled.replace(&mark, &self.use_block(number)?);
        }
        while let Some((mark, number)) = numbered_mark(&filled, "table") {
            self.use_table(number)?;
            filled = filled.replace(&mark, "");
        }
        Ok(filled)
    }

    /// A line for each example that no case has used.
    pub fn unused(&self) -> Vec<String> {
        let describe = |it: &Example| format!("no case under \"{}\" uses {:?} `{}`", it.section, it.form, it.text);
        self.examples.iter().filter(|example| !example.is_used).map(describe).collect()
    }
}

/// The first mark such as `<block 2>`, and its number.
fn numbered_mark(text: &str, name: &str) -> Option<(String, usize)> {
    let (_, rest) = text.split_once(&format!("<{name} "))?;
    let number = rest.split_once('>')?.0.parse().ok()?;
    Some((format!("<{name} {number}>"), number))
}
