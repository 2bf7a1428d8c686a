use super::*;
use crate::file::xml::XmlReader;

/// Each element's name, attribute `v` and text.
fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<String>> {
    let files = Files::new(&[]);
    files.put("file", bytes);
    let mut xml = XmlReader::open(&files.path("file"))?;
    let mut found = Vec::new();
    while let Some(element) = xml.next()? {
        let start = format!("{} {}", element.name(), element.get("v").unwrap_or("-"));
        found.push(if element.name() == "t" { format!("{start} {}", xml.text()?) } else { start });
    }
    Ok(found)
}

#[test]
fn every_usual_encoding_gives_the_same_text() {
    let body = "<a v='é&amp;&#65;'><t> x&lt;<![CDATA[<y>]]></t><t/><n:b/></a>";
    let declared = |name| format!("<?xml version='1.0' encoding='{name}'?>{body}");
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let files = [
        format!("\u{feff}{body}").into_bytes(),
        gzip(body.as_bytes()),
        declared("ISO-8859-1").chars().map(|letter| letter as u8).collect(),
        utf16(format!("\u{feff}{}", declared("UTF-8"))),
        utf16(declared("UTF-16")),
        declared("UTF-16").into_bytes(),
    ];
    for bytes in files {
        assert_eq!(read(bytes).unwrap(), ["a é&A", "t - x<<y>", "t - ", "b -"]);
    }
}

#[test]
fn entities_are_never_expanded() {
    let files = Files::new(&[("secret", "hidden")]);
    let external = format!("<!DOCTYPE a [<!ENTITY e SYSTEM '{}'>]>", files.path("secret").display());
    for head in [&external, "<!DOCTYPE a [<!ENTITY d 'ha'><!ENTITY e '&d;&d;'>]>"] {
        for body in ["<a v='&e;'/>", "<a><t>&e;</t></a>"] {
            assert_says(read(format!("{head}{body}")).unwrap_err().to_string(), &["\"e\"", "never expanded"]);
        }
    }
}

#[test]
fn limits_and_broken_files_are_refused() {
    let attributes: String = (0..300).map(|number| format!(" a{number}=''")).collect();
    let packed = gzip(format!("<a>{}</a>", "<b/>".repeat(1000)).as_bytes());
    let cases = [
        ("<a>".repeat(65).into_bytes(), "64 deep"),
        (format!("<a v='{}'/>", "x".repeat(2 << 20)).into_bytes(), "longer than 1 MiB"),
        (
            format!("<t>{}</t>", format!("{}<b/>", "x".repeat(1 << 19)).repeat(3)).into_bytes(),
            "longer than 1 MiB",
        ),
        (format!("<a{attributes}/>").into_bytes(), "256 attributes"),
        (b"<a>\n<b>\n</a>".to_vec(), "line 3"),
        (b"<a><b/>".to_vec(), "truncated"),
        (b"<a/><a/>".to_vec(), "second root"),
        (Vec::new(), "no XML"),
        (b"<a v='\xfc'/>".to_vec(), "save it as UTF-8"),
        (packed[..packed.len() - 4].to_vec(), "truncated"),
    ];
    for (bytes, part) in cases {
        let error = read(bytes).unwrap_err();
        assert!(error.is_bad_input());
        assert_says(error.to_string(), &[part]);
    }
}
