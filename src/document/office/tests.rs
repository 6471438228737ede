//! Small Word and Writer files, built here from their XML.

use super::{Contents, Fault, open};
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

fn zip(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn text(parts: &[(&str, &str)]) -> Result<String, Fault> {
    match open(&zip(parts))? {
        Contents::Text(text) => Ok(text.trim_end().to_owned()),
        Contents::Spreadsheet | Contents::Slides | Contents::Pages | Contents::Other => panic!("no text"),
    }
}

const STYLES: &str = "<styles><style styleId='T'><name val='heading 2'/></style>\
    <style styleId='Low'><rPr><vertAlign val='subscript'/></rPr></style>\
    <style styleId='Lower'><basedOn val='Low'/></style><style styleId='Loop'><basedOn val='Loop'/></style></styles>";
const NUMBERING: &str = "<numbering><abstractNum abstractNumId='0'>\
    <lvl ilvl='0'><start val='3'/><numFmt val='decimal'/><lvlText val='%1.'/></lvl>\
    <lvl ilvl='1'><numFmt val='lowerLetter'/><lvlText val='(%2)'/></lvl></abstractNum>\
    <num numId='1'><abstractNumId val='0'/></num>\
    <num numId='2'><abstractNumId val='0'/><lvlOverride ilvl='0'><startOverride val='1'/></lvlOverride></num>\
    </numbering>";

/// In `body`, `«text»` is a plain run.
fn word(body: &str) -> String {
    let body = body.replace('«', "<r><t>").replace('»', "</t></r>");
    let document = format!("<document><body>{body}</body></document>");
    text(&[("word/document.xml", &document), ("word/styles.xml", STYLES), ("word/numbering.xml", NUMBERING)]).unwrap()
}

#[test]
fn word_paragraphs_lists_and_tables() {
    let item =
        |list: u8, level: u8| format!("<p><pPr><numPr><ilvl val='{level}'/><numId val='{list}'/></numPr></pPr>«x»</p>");
    let items = [item(1, 0), item(1, 1), item(1, 1), item(1, 0), item(1, 1), item(2, 0), item(2, 0)].concat();
    assert_eq!(word(&items), "3. x\n   (a) x\n   (b) x\n4. x\n   (a) x\n1. x\n2. x");
    assert_eq!(
        word("<p><pPr><pStyle val='T'/></pPr>«Title»</p><p>«x»<r><tab/><t>y</t><br/></r>«z»</p><p/><p>«w»</p>"),
        "### Title\nx\ty\nz\n\nw"
    );
    assert_eq!(
        word(
            "<tbl><tr><tc><tcPr><gridSpan val='2'/></tcPr><p>«x»</p></tc></tr>\
             <tr><trPr><del/></trPr><tc><p>«gone»</p></tc></tr>\
             <tr><tc><p>«p|q»</p><p>«r»</p></tc><tc><p/></tc></tr></tbl>"
        ),
        "| x | |\n|---|---|\n| p\\|q r | |".replace("| |", "|  |")
    );
}

#[test]
fn word_scripts_symbols_and_deletions() {
    let run = |properties: &str, text: &str| format!("<r><rPr>{properties}</rPr><t>{text}</t></r>");
    let cases = [
        (run("<vertAlign val='subscript'/>", "1") + &run("<rStyle val='Lower'/>", "2") + "«y»", "x_{12}y"),
        (run("<vertAlign val='superscript'/>", "*"), "x^{*}"),
        (run("<rFonts ascii='Symbol'/>", "®e") + "<r><sym font='Wingdings' char='F0E0'/></r>", "x→ε→"),
        ("<r><sym font='Wingdings' char='F041'/></r>".to_owned(), "x\u{fffd}"),
        (run("<strike/>", "y") + &run("<strike val='0'/>", "z") + &run("<vanish/>", "y"), "xz"),
        ("<del><r><delText>y</delText></r></del><moveFrom>«y»</moveFrom><ins>«z»</ins>".to_owned(), "xz"),
        (run("<rStyle val='Loop'/>", "y"), "xy"),
        ("<r><drawing/></r><r><pict/></r>".to_owned(), "x![picture]()"),
    ];
    for (runs, expected) in cases {
        assert_eq!(word(&format!("<p>«x»{runs}</p>")), expected);
    }
    assert_eq!(word("<p><pPr><rPr><del/></rPr></pPr>«x»</p><p>«y»</p>"), "xy");
    let text_box =
        |text: &str| word(&format!("<p><r><drawing><txbxContent><p>«{text}»</p></txbxContent></drawing></r></p>"));
    assert_eq!([text_box("S → x"), text_box("q0")], ["S → x", "![picture]()"]);
}

#[test]
fn word_equations() {
    let cases = [
        ("<sSup><e><d><e>«x»</e><e>«y»</e></d></e><sup>«*»</sup></sSup>", "(x|y)^{*}"),
        ("<d><dPr><begChr val='{'/><endChr val='}'/></dPr><e><sSub><e>«q»</e><sub>«0»</sub></sSub></e></d>", "{q_{0}}"),
        ("<eqArr><e>«S&amp;→x»</e><e>«T&amp;→y»<del>«x»</del></e></eqArr>", "S →x\nT →y"),
        ("<sSup><e>«x»</e><sup/></sSup>", "x^{⬚}"),
        ("«p»<groupChr><groupChrPr><chr val='→'/></groupChrPr><e>«x»</e></groupChr>«q»", "p -x→ q"),
        ("<m><mr><e>«δ»</e><e>«x»</e></mr><mr><e>«p»</e><e>«q»</e></mr></m>", "| δ | x |\n|---|---|\n| p | q |"),
        (
            "<eqArr><e>«s=p»</e><e>«F=q»</e><e><d><e><m><mr><e>«p»</e><e>«q»</e></mr></m></e></d></e></eqArr>",
            "s=p\nF=q\n\n| p | q |\n|---|---|",
        ),
    ];
    for (equation, expected) in cases {
        assert_eq!(word(&format!("<p><oMath>{equation}</oMath></p>")), expected);
    }
}

#[test]
fn writer_text_and_formulas() {
    let content = "<document><automatic-styles>\
        <style name='Low'><text-properties text-position='-33% 58%'/></style>\
        <style name='Out'><text-properties text-line-through-style='solid'/></style>\
        <list-style name='L'><list-level-style-number level='1' num-format='a' num-suffix=')'/></list-style>\
        </automatic-styles><body><text><tracked-changes><deletion><p>gone</p></deletion></tracked-changes>\
        <h outline-level='1'>Title</h>\
        <list style-name='L'><list-item><p>q<span style-name='Low'>0</span><s c='2'/>x</p></list-item></list>\
        <list style-name='L' continue-numbering='true'><list-item><p>y<span style-name='Out'>x</span></p></list-item></list>\
        <p><frame><object href='./Object 1'/><image/></frame></p><p><frame><image/></frame></p></text></body></document>";
    let formula = "<?xml version='1.0'?><math xmlns='m'><semantics><mtable>\
        <mtr><mtd><mi>S</mi><mo>→</mo><msub><mi>T</mi><mn>1</mn></msub></mtd></mtr>\
        <mtr><mtd><mrow/><msup><mfenced><mi>x</mi></mfenced><mrow/></msup></mtd></mtr>\
        </mtable><annotation>S toward T_1 newline (x) ^ {*}</annotation></semantics></math>";
    let kind = "application/vnd.oasis.opendocument.text";
    assert_eq!(
        text(&[("mimetype", kind), ("content.xml", content), ("Object 1/content.xml", formula)]).unwrap(),
        "## Title\na) q_{0}  x\nb) y\nS→T_{1} \n(x)^{*}\n![picture]()"
    );
}

#[test]
fn hostile_and_damaged_files_are_refused() {
    let fault = |document: &str| text(&[("word/document.xml", document)]).unwrap_err();
    assert_eq!(fault(&"<p>".repeat(10_000)), Fault::TooLarge);
    assert_eq!(fault(&" ".repeat(17 << 20)), Fault::TooLarge);
    assert_eq!(fault("<!DOCTYPE d [<!ENTITY e 'x'>]><d>&e;</d>"), Fault::Damaged);
    assert_eq!(fault("<document><body>"), Fault::Damaged);
    let whole = zip(&[("word/document.xml", "<document/>")]);
    assert!(matches!(open(&whole[..whole.len() / 2]), Err(Fault::Damaged)));
    assert!(matches!(open(&zip(&[("xl/workbook.xml", "")])), Ok(Contents::Spreadsheet)));
}

#[test]
fn writer_text_within_a_control_or_a_field_counts() {
    let content = "<document><body><text><p><content-control>S -> <span>a</span> S</content-control> \
        <text-input>b</text-input></p></text></body></document>";
    let kind = "application/vnd.oasis.opendocument.text";
    assert_eq!(text(&[("mimetype", kind), ("content.xml", content)]).unwrap().trim(), "S -> a S b");
}
