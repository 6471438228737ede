//! HTML's tags and entities. Only known elements count, since `<expr>` is a variable of a grammar.

/// No entity is longer than this.
const LONGEST_ENTITY: usize = 34;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Inline,
    Block,
    /// Lists, tables, headings and listings.
    Structure,
    /// What is not shown, or is struck out.
    Hidden,
}

#[derive(Debug)]
pub struct Element {
    pub name: &'static str,
    pub closer: &'static str,
    pub role: Role,
}

macro_rules! elements {
    ($($role:ident: $($name:literal)*;)*) => {
        &[$($(Element { name: $name, closer: concat!("</", $name, ">"), role: Role::$role },)*)*]
    };
}

const ELEMENTS: &[Element] = elements! {
    Inline: "a" "b" "i" "u" "em" "strong" "code" "tt" "kbd" "samp" "var" "font" "span" "sub" "sup" "small" "big" "mark"
        "ins" "nobr" "abbr" "cite" "q" "img" "meta" "link" "wbr" "col" "colgroup" "thead" "tbody" "tfoot" "o:p"
        "semantics" "mrow" "mi" "mn" "mo" "mtext" "mspace" "mstyle" "msub" "msup" "msubsup"
        "mover" "munder" "mfrac" "mfenced" "mpadded" "mtd";
    Block: "p" "div" "br" "hr" "html" "body" "center" "blockquote" "details" "summary" "section" "article" "main"
        "header" "footer" "figure" "figcaption" "caption" "dl" "dt" "dd" "li" "tr" "td" "th" "mtable" "mtr";
    Structure: "table" "ul" "ol" "pre" "h1" "h2" "h3" "h4" "h5" "h6" "math";
    Hidden: "head" "title" "style" "script" "s" "del" "strike" "annotation" "annotation-xml";
};

pub struct Tag<'a> {
    pub element: &'static Element,
    pub is_closing: bool,
    /// It closes itself, as XML allows.
    pub is_empty: bool,
    attributes: &'a str,
    pub length: usize,
}

impl<'a> Tag<'a> {
    pub fn at_start(text: &'a str) -> Option<Tag<'a>> {
        let inside = text.strip_prefix('<')?;
        let inside = &inside[..inside.find(['<', '>'])?];
        let length = inside.len() + 2;
        let named = inside.strip_prefix('/').unwrap_or(inside);
        let (name, attributes) =
            named.split_once(|sign: char| sign.is_whitespace() || sign == '/').unwrap_or((named, ""));
        let element = ELEMENTS.iter().find(|element| element.name.eq_ignore_ascii_case(name))?;
        // `<a list>` is a variable with a name of two words.
        let are_attributes =
            attributes.contains('=') || ["", "open", "nowrap"].contains(&attributes.trim_matches([' ', '/']));
        if !text[..length].ends_with('>') || !are_attributes {
            return None;
        }
        Some(Tag {
            element,
            is_closing: named.len() < inside.len(),
            is_empty: inside.ends_with('/'),
            attributes,
            length,
        })
    }

    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        // `data-start` is not `start`.
        let mut places = self.attributes.match_indices(name).filter(|&(at, _)| !self.attributes[..at].ends_with('-'));
        let value = places.find_map(|(at, _)| self.attributes[at + name.len()..].strip_prefix('='))?;
        match value.strip_prefix(['"', '\'']) {
            Some(quoted) => quoted.split(&value[..1]).next(),
            None => value.split_whitespace().next(),
        }
    }

    /// Whether a closing tag can follow it.
    pub fn has_content(&self) -> bool {
        !self.is_empty && !["br", "hr", "img", "wbr", "col", "meta", "link"].contains(&self.element.name)
    }

    /// Whether its style strikes the content out or hides it.
    pub fn hides(&self) -> bool {
        self.element.role == Role::Hidden
            || self.attribute("style").is_some_and(|style| style.contains("line-through"))
            || self.attribute("aria-hidden") == Some("true")
    }
}

/// The entity at the start of `text`: its length and what it stands for.
pub fn entity(text: &str) -> Option<(usize, String)> {
    let length = text.bytes().take(LONGEST_ENTITY).position(|byte| byte == b';')? + 1;
    let written = &text[..length];
    if !written[1..length - 1].bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'#') {
        return None;
    }
    let meaning = html_escape::decode_html_entities(written);
    if meaning == written { None } else { Some((length, meaning.replace('\u{a0}', " "))) }
}
