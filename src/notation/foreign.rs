//! Files that are recognised but cannot be graded, and what to hand in instead of each.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    Picture,
    Pdf,
    RichText,
    /// The binary formats of Word, Excel and PowerPoint before 2007. Newer files with a password look the same.
    OldOffice,
    Spreadsheet,
    Slides,
    Pages,
    /// What Google Drive puts on a disk for a document.
    Shortcut,
    DrawIo,
    Excalidraw,
    Notebook,
    Program,
    JavaObject,
    /// Word's and Writer's files are zip files too.
    Zip,
    OtherArchive,
    Binary,
    /// A device, a pipe or the like.
    Special,
}

impl Foreign {
    /// What the file is, to follow "this is".
    pub fn name(self) -> &'static str {
        match self {
            Foreign::Picture => "a picture",
            Foreign::Pdf => "a PDF document",
            Foreign::RichText => "a rich-text (RTF) document",
            Foreign::OldOffice => "an office document in the old format (.doc), or one with a password",
            Foreign::Spreadsheet => "a spreadsheet",
            Foreign::Slides => "a presentation",
            Foreign::Pages => "a Pages document",
            Foreign::Shortcut => "a link to a Google document",
            Foreign::DrawIo => "a draw.io diagram",
            Foreign::Excalidraw => "an Excalidraw drawing",
            Foreign::Notebook => "a Jupyter notebook",
            Foreign::Program => "a program",
            Foreign::JavaObject => "a saved Java object, as JFLAP 3 wrote them",
            Foreign::Zip => "an archive or an office document",
            Foreign::OtherArchive => "an archive",
            Foreign::Binary => "a binary file, not text",
            Foreign::Special => "not an ordinary file",
        }
    }

    pub fn hint(self) -> &'static str {
        match self {
            Foreign::Picture | Foreign::DrawIo | Foreign::Excalidraw => {
                "type the answer as plain text, or draw it in JFLAP, TikZ, Graphviz or Mermaid and hand in that file"
            }
            Foreign::Pdf => "hand in the file that it was made from: LaTeX, Typst, Markdown, Word or plain text",
            Foreign::RichText | Foreign::OldOffice | Foreign::Pages | Foreign::Shortcut => {
                "save it as a Word file (.docx) without a password, or as plain text"
            }
            Foreign::Spreadsheet => "save the table as CSV",
            Foreign::Slides => "copy the answer into plain text or a Word file (.docx)",
            Foreign::Notebook => "export it as Markdown",
            Foreign::Program => "hand in the automaton, grammar or expression itself, as plain text or a JFLAP file",
            Foreign::JavaObject => "draw it in JFLAP 7 and save it as a .jff file",
            Foreign::Zip | Foreign::OtherArchive | Foreign::Binary | Foreign::Special => {
                "hand in plain text, a Word file (.docx) or a JFLAP file"
            }
        }
    }

    /// What a file is, if its first bytes show that it is not text.
    pub fn of_bytes(bytes: &[u8]) -> Option<Foreign> {
        const SIGNATURES: [(&[u8], Foreign); 15] = [
            (b"\x89PNG", Foreign::Picture),
            (b"\xff\xd8\xff", Foreign::Picture),
            (b"GIF8", Foreign::Picture),
            (b"RIFF", Foreign::Picture),
            (b"II*\0", Foreign::Picture),
            (b"%PDF", Foreign::Pdf),
            (b"{\\rtf", Foreign::RichText),
            (b"\xd0\xcf\x11\xe0", Foreign::OldOffice),
            (b"\xac\xed\0\x05", Foreign::JavaObject),
            (b"\x7fELF", Foreign::Program),
            (b"\xca\xfe\xba\xbe", Foreign::Program),
            (b"PK\x03\x04", Foreign::Zip),
            (b"Rar!", Foreign::OtherArchive),
            (b"7z\xbc\xaf", Foreign::OtherArchive),
            (b"\x1f\x8b", Foreign::OtherArchive),
        ];
        // A phone's photos (HEIC) name their type after four bytes of length.
        if bytes.get(4..).is_some_and(|rest| rest.starts_with(b"ftyp")) {
            return Some(Foreign::Picture);
        }
        SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)).map(|&(_, foreign)| foreign)
    }

    /// What a file is, if its name shows that it cannot be read.
    pub fn of_name(name: &str) -> Option<Foreign> {
        Some(match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "png" | "jpg" | "jpeg" | "gif" | "bmp" | "heic" | "webp" | "tif" | "tiff" => Foreign::Picture,
            "pdf" => Foreign::Pdf,
            "xls" | "xlsx" | "ods" => Foreign::Spreadsheet,
            "ppt" | "pptx" | "odp" => Foreign::Slides,
            "pages" => Foreign::Pages,
            "gdoc" => Foreign::Shortcut,
            "drawio" => Foreign::DrawIo,
            _ => return None,
        })
    }

    /// What a text is, if it is another tool's file or a program.
    pub fn of_text(text: &str) -> Option<Foreign> {
        /// Each of these tools names itself within so many bytes.
        const OPENING: usize = 1_000;
        let text = text.trim_start();
        let opening = &text[..text.floor_char_boundary(OPENING)];
        let has = |sign: &str| opening.contains(sign);
        if text.starts_with('<') && (has("<mxfile") || has("<mxGraphModel") || has("&lt;mxfile")) {
            Some(Foreign::DrawIo)
        } else if text.starts_with('{') && has("\"excalidraw\"") {
            Some(Foreign::Excalidraw)
        } else if text.starts_with('{') && has("\"cells\"") && has("\"cell_type\"") {
            Some(Foreign::Notebook)
        } else if is_program(text) {
            Some(Foreign::Program)
        } else {
            None
        }
    }
}

/// Whether the first line that is no comment opens a program. Yacc's grammars, which hold C, open with `%`.
fn is_program(text: &str) -> bool {
    /// How the line starts, and what it must hold besides.
    const OPENINGS: [(&str, &str); 13] = [
        ("#!/", ""),
        ("#include <", ""),
        ("#include \"", ""),
        ("#lang ", ""),
        ("import java", ""),
        ("from ", " import "),
        ("package ", ";"),
        ("public class ", ""),
        ("using System", ""),
        ("def ", "):"),
        ("function ", ") {"),
        ("fn ", ") {"),
        ("module ", " where"),
    ];
    let is_comment =
        |line: &str| line == "#" || ["# ", "//", "/*", "*", "-- "].iter().any(|sign| line.starts_with(sign));
    let Some(first) = text.lines().map(str::trim).find(|line| !line.is_empty() && !is_comment(line)) else {
        return false;
    };
    let is_import =
        first.strip_prefix("import ").is_some_and(|rest| rest.split(' ').count() == 1 || rest.contains(" as "));
    let opens = |(start, later): &(&str, &str)| first.starts_with(start) && first.contains(later);
    is_import || OPENINGS.iter().any(opens)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_opening_of_a_program_makes_one() {
        for program in ["# Mine\nimport re", "/* Mine */\n#include <stdio.h>", "def accepts(word):\n    pass"] {
            assert_eq!(Foreign::of_text(program), Some(Foreign::Program), "{program}");
        }
        for answer in ["class 1 (even): x", "from p on x go to q", "%{\n#include <stdio.h>\n%}", "#import \"a.typ\""] {
            assert_eq!(Foreign::of_text(answer), None, "{answer}");
        }
    }
}
