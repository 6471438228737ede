//! Guesses the encoding of names that are not Unicode: those in a spreadsheet, and those of files.

use super::identity::names::{Accents, letters, words};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS};

/// So many words of a list are enough to tell its code page.
const MOST_WORDS: usize = 200;

/// The letters of the DOS code pages 437 and 850 from the byte 0x80 on, in which Windows writes the names in zip files
/// in Western countries. encoding_rs has neither page.
const DOS_LETTERS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑ";

fn detected<'a>(texts: impl Iterator<Item = &'a [u8]>) -> &'static Encoding {
    let bytes = texts.collect::<Vec<_>>().join(&b'\n');
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    if !guess.is_single_byte() {
        return guess;
    }
    // The detector is made for prose, and with a few names it may settle for a code page that gives no letters.
    let mut options = [guess, SHIFT_JIS, EUC_KR, GBK, BIG5].into_iter();
    options.find(|&encoding| gives_names(encoding, &bytes)).unwrap_or(guess)
}

/// Whether all beyond ASCII becomes letters, and no East Asian one stands within a Latin word.
fn gives_names(encoding: &'static Encoding, bytes: &[u8]) -> bool {
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else { return false };
    let is_half_width = |character: char| ('\u{ff61}'..='\u{ff9f}').contains(&character);
    let is_letter = |character: char| character.is_alphabetic() && !is_half_width(character);
    let is_mixed = |word: &str| !word.is_ascii() && word.contains(|character: char| character.is_ascii_alphabetic());
    text.chars().all(|character| character.is_ascii() || character.is_whitespace() || is_letter(character))
        && (encoding.is_single_byte() || !text.split(|character: char| !character.is_alphabetic()).any(is_mixed))
}

/// A list of names is short for statistics, so the code page that gives the most words of the `known` names wins.
pub fn of_list(bytes: &[u8], known: &[&str]) -> &'static Encoding {
    use encoding_rs::{EUC_JP, IBM866, KOI8_U, MACINTOSH, X_MAC_CYRILLIC};
    use encoding_rs::{WINDOWS_874, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253};
    use encoding_rs::{WINDOWS_1254, WINDOWS_1255, WINDOWS_1256, WINDOWS_1257, WINDOWS_1258};
    // A file may be UTF-8 but for a stray byte.
    let sound = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|character| !character.is_ascii());
    if sound.count() > 2 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return encoding_rs::UTF_8;
    }
    let known = known.iter().map(|name| letters(name, Accents::Kept)).collect::<Vec<_>>().join(" ");
    let evidence = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes).unwrap_or_default();
        let cells = text.split([';', '\t', '"']).filter(|cell| !cell.is_ascii());
        let foreign = cells.flat_map(|cell| words(cell, Accents::Kept)).filter(|word| !word.is_ascii());
        foreign.take(MOST_WORDS).filter(|word| word.chars().nth(1).is_some() && known.contains(word)).count()
    };
    let western = [WINDOWS_1252, MACINTOSH, WINDOWS_1250, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258];
    let cyrillic = [WINDOWS_1251, KOI8_U, IBM866, X_MAC_CYRILLIC];
    let others = [WINDOWS_1253, WINDOWS_1255, WINDOWS_1256, WINDOWS_874, SHIFT_JIS, EUC_JP, GBK, BIG5, EUC_KR];
    let guess = detected([bytes].into_iter());
    let all = [guess].into_iter().chain(western).chain(cyrillic).chain(others);
    // Of equals, the first one wins.
    all.min_by_key(|&encoding| std::cmp::Reverse(evidence(encoding))).unwrap_or(guess)
}

/// How the names of one folder tree or archive are written, where they are not UTF-8.
#[derive(Clone, Copy)]
pub enum FileNames {
    Dos,
    In(&'static Encoding),
}

impl FileNames {
    pub fn guess<'a>(names: impl Iterator<Item = &'a [u8]> + Clone) -> FileNames {
        let foreign = || names.clone().filter(|name| std::str::from_utf8(name).is_err());
        // In Shift-JIS, GBK and Big5 a character may end in the byte of `\`. Where paths are parted by `/`, or an
        // extension follows, that byte is no separator.
        let has_slashes = names.clone().any(|name| name.contains(&b'/'));
        let ends_in_backslash = |name: &[u8]| {
            name.windows(3).any(|bytes| !bytes[0].is_ascii() && bytes[1] == b'\\' && (has_slashes || bytes[2] == b'.'))
        };
        let is_double_byte = foreign().any(ends_in_backslash);
        if !is_double_byte && foreign().all(is_western) {
            return FileNames::Dos;
        }
        let guess = detected(foreign());
        if !is_double_byte {
            return FileNames::In(guess);
        }
        let reads_all = |encoding: &&'static Encoding| {
            !encoding.is_single_byte()
                && foreign().all(|name| encoding.decode_without_bom_handling_and_without_replacement(name).is_some())
        };
        FileNames::In([guess, SHIFT_JIS, GBK, BIG5].into_iter().find(reads_all).unwrap_or(guess))
    }

    pub fn decode(self, name: &[u8]) -> String {
        match (std::str::from_utf8(name), self) {
            (Ok(name), _) => name.to_owned(),
            (Err(_), FileNames::Dos) => name.iter().map(|&byte| dos_letter(byte).unwrap_or(byte as char)).collect(),
            (Err(_), FileNames::In(encoding)) => encoding.decode_without_bom_handling(name).0.into_owned(),
        }
    }
}

fn dos_letter(byte: u8) -> Option<char> {
    match byte {
        0xc6 => Some('ã'),
        0xe1 => Some('ß'),
        0xe4 => Some('õ'),
        _ => DOS_LETTERS.chars().nth(usize::from(byte.checked_sub(0x80)?)),
    }
}

/// Accented letters stand alone or in pairs, within words that are otherwise ASCII.
fn is_western(name: &[u8]) -> bool {
    let mut words = name.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    words.all(|word| {
        let accented = || word.iter().filter(|byte| !byte.is_ascii());
        let has_more_plain = accented().count() == 0 || accented().count() * 2 < word.len();
        has_more_plain && accented().all(|&byte| dos_letter(byte).is_some())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use encoding_rs::{IBM866, MACINTOSH, WINDOWS_1251, WINDOWS_1252};

    #[test]
    fn a_list_is_read_in_the_code_page_of_its_script() {
        let lists = [
            (WINDOWS_1251, "1,Мария Образцова\n2,Пётр Пробный\n"),
            (GBK, "1,王小明\n2,李示例\n3,张样本\n"),
            (SHIFT_JIS, "1,山田 はなこ\n2,表 太郎\n"),
            (EUC_KR, "1,홍길동\n2,김예시\n"),
            (WINDOWS_1252, "1,Zoë Müller\n2,José Peña\n"),
        ];
        for (encoding, text) in lists {
            assert_eq!(of_list(&encoding.encode(text).0, &[]), encoding, "{text}");
        }
    }

    #[test]
    fn the_names_in_the_download_settle_a_short_list() {
        assert_eq!(of_list(&MACINTOSH.encode("1,Zoë Müller").0, &["müllerzoë"]), MACINTOSH);
        assert_eq!(of_list(&BIG5.encode("1,王明").0, &["王明"]), BIG5);
    }

    #[test]
    fn a_stray_byte_does_not_garble_the_rest() {
        assert_eq!(of_list(&["1,Zoë Müller\n2,José".as_bytes(), b"\xa0"].concat(), &[]), encoding_rs::UTF_8);
    }

    #[test]
    fn file_names_keep_their_letters() {
        let read = |name: &[u8]| FileNames::guess([name].into_iter()).decode(name);
        assert_eq!(read(b"Zo\x89 M\x81ller/q1.txt"), "Zoë Müller/q1.txt");
        assert_eq!(read(b"Zo\x89\\q1.txt"), "Zoë\\q1.txt");
        for (encoding, name) in
            [(SHIFT_JIS, "q1_表.txt"), (SHIFT_JIS, "ada/q1ソ-final.txt"), (IBM866, "Мария Образцова/q1.txt")]
        {
            assert_eq!(read(&encoding.encode(name).0), name);
        }
    }
}
