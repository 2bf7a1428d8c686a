//! Workbooks mean what their sheets show.

use std::io::Cursor;

use zip::write::SimpleFileOptions;

use super::*;

const MAIN: &str = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// A cell is text, `#830` for a number in the format `00\:00`, or a formula with its saved value after a `>`.
fn cell(text: &str, place: &str) -> String {
    if let Some(number) = text.strip_prefix('#') {
        format!("<c r=\"{place}\" s=\"1\"><v>{number}</v></c>")
    } else if let Some((formula, value)) = text.strip_prefix('=').and_then(|rest| rest.split_once('>')) {
        format!("<c r=\"{place}\"><f>{formula}</f><v>{value}</v></c>")
    } else {
        format!("<c r=\"{place}\" t=\"inlineStr\"><is><t>{text}</t></is></c>")
    }
}

fn sheet(rows: &str) -> String {
    let row = |(line, number): (&str, usize)| {
        let cells = line.split(',').zip('A'..).map(|(text, column)| cell(text, &format!("{column}{number}")));
        format!("<row r=\"{number}\">{}</row>", cells.collect::<String>())
    };
    format!(
        "<worksheet {MAIN}><sheetData>{}</sheetData></worksheet>",
        rows.lines().zip(1..).map(row).collect::<String>()
    )
}

/// Each sheet has a name, and lines of cells with commas between.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: String| {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    };
    let relation = |id: &str, kind: &str, target: &str| {
        format!("<Relationship Id=\"{id}\" Type=\"{RELATION}/{kind}\" Target=\"{target}\"/>")
    };
    let mut listed = String::new();
    let mut relations = String::new();
    for (name, rows) in sheets {
        add(&format!("xl/worksheets/{name}.xml"), sheet(rows));
        listed += &format!("<sheet name=\"{name}\" r:id=\"{name}\"/>");
        relations += &relation(name, "worksheet", &format!("worksheets/{name}.xml"));
    }
    let format = "<numFmts><numFmt numFmtId=\"164\" formatCode=\"00\\:00\"/></numFmts>";
    let styles = "<cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"164\"/></cellXfs>";
    add("[Content_Types].xml", "<Types/>".into());
    add(
        "_rels/.rels",
        format!("<Relationships>{}</Relationships>", relation("book", "officeDocument", "xl/workbook.xml")),
    );
    add("xl/styles.xml", format!("<styleSheet {MAIN}>{format}{styles}</styleSheet>"));
    add(
        "xl/workbook.xml",
        format!("<workbook {MAIN} xmlns:r=\"{RELATION}\"><sheets>{listed}</sheets></workbook>"),
    );
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{relations}</Relationships>"));
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_number_format_may_show_a_clock_time() {
    let loaded = read(workbook(&[("Trips", "time,origin,destination\n#830,1,2\n#1445,1,2")]));
    assert_eq!(trips(&loaded), ["1 30600 1>2 1", "2 53100 1>2 1"]);
}

#[test]
fn a_formula_needs_a_saved_value_where_its_column_is_read() {
    let with = |column: &str, formula: &str| {
        let rows = format!("time,origin,destination,{column}\n08:00,1,2,{formula}");
        read_with(workbook(&[("Trips", &rows)]), |options| options.table.skip_bad_rows = true)
    };
    assert_eq!(trips(&with("passengers", "=1+2>3").unwrap()), ["1 28800 1>2 3"]);
    assert_refused(with("passengers", "=1+2>"), &["row 2", "\"passengers\"", "no saved value"]);
    assert_eq!(trips(&with("fare", "=1+2>").unwrap()), ["1 28800 1>2 1"]);
}

#[test]
fn of_several_sheets_that_fit_none_is_chosen() {
    let monday = ("Monday", "time,origin,destination\n08:00,1,2");
    let book = workbook(&[monday, ("Tuesday", "id,time,origin,destination,passengers\nt,09:00,3,4,2")]);
    assert_refused(read_with(&book, |_| {}), &["\"Monday\", \"Tuesday\"", "--sheet"]);
    let chosen = read_with(&book, |options| options.sheets.push("Monday".into()));
    assert_eq!(trips(&chosen.unwrap()), ["1 28800 1>2 1"]);

    let notes = read(workbook(&[("About", "Made up"), monday])).notes;
    assert!(
        notes.iter().any(|note| note.ends_with("read the sheet \"Monday\", and not \"About\"")),
        "{notes:?}"
    );
}
