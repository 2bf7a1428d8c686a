//! Puts a page's markup, styles, modules and data into one document.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use serde::Serialize;

macro_rules! web {
    ($($name:literal),+) => {
        concat!($(include_str!(concat!("../web/", $name))),+)
    };
}

/// Each module's specifier and source.
const MODULES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/modules.rs"));
const BASE_STYLE: &str = web!("styles/base.css");
const MAP_STYLE: &str = web!("styles/map.css");
const PLOT_STYLE: &str = web!("styles/plots.css");

/// Whatever a page holds, the browser lets it fetch nothing but what `connect-src` names after this.
const POLICY: &str = "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; \
    img-src data:; base-uri 'none'; form-action 'none'; connect-src";

pub(crate) struct Page {
    body: &'static str,
    entry: &'static str,
    styles: &'static [&'static str],
    connects_to: &'static str,
}

impl Page {
    pub(crate) const REPORT: Self = Self {
        body: web!("pages/report.html"),
        entry: "#web/report/main.js",
        styles: &[MAP_STYLE, PLOT_STYLE],
        connects_to: "'none'",
    };
    pub(crate) const COMPARISON: Self = Self {
        body: web!("pages/comparison.html"),
        entry: "#web/comparison/main.js",
        styles: &[PLOT_STYLE],
        connects_to: "'none'",
    };
    pub(crate) const EXPERIMENT: Self =
        Self { body: web!("pages/experiment.html"), entry: "#web/experiment/main.js", ..Self::COMPARISON };
    pub(crate) const SIZES: Self =
        Self { body: web!("pages/sizes.html"), entry: "#web/sizes/main.js", ..Self::COMPARISON };
    pub(crate) const LIVE: Self = Self {
        body: web!("pages/live.html"),
        entry: "#web/live/main.js",
        styles: &[MAP_STYLE, web!("styles/console.css")],
        connects_to: "'self'",
    };
    pub(crate) const DRIVER: Self = Self {
        body: web!("pages/driver.html"),
        entry: "#web/driver/main.js",
        styles: &[web!("styles/driver.css")],
        ..Self::LIVE
    };

    /// The document. Its modules find `facts` as JSON in `#facts`, and `data` in base64 in `#data`.
    pub(crate) fn html(&self, title: &str, facts: &impl Serialize, data: &[u8]) -> String {
        let mut html = start(title, &self.styles.concat(), self.connects_to);
        html.reserve(data.len() / 3 * 4 + 300_000);
        html += self.body;
        html += web!("pages/footer.html");
        html += &format!("<script type=\"application/json\" id=\"facts\">{}</script>\n", script_json(facts));
        html += "<script type=\"application/octet-stream\" id=\"data\">";
        BASE64.encode_string(data, &mut html);
        html += "</script>\n";
        html += &format!("<script type=\"importmap\">{}</script>\n", import_map(self.entry));
        html += &format!("<script type=\"module\">import \"{}\";</script>\n</body>\n</html>\n", self.entry);
        html
    }
}

/// A document with no script. `body` is markup.
pub(crate) fn plain_html(title: &str, style: &str, body: &str) -> String {
    format!("{}<main>\n{body}</main>\n</body>\n</html>\n", start(title, style, "'none'"))
}

/// Text that stays text between two tags.
pub(crate) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

/// A document up to the start of its body.
fn start(title: &str, style: &str, connects_to: &str) -> String {
    let mut html = String::from("<!doctype html>\n<html lang=\"en\">\n<head>\n");
    html += web!("pages/head.html");
    html += &format!("<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY} {connects_to}\">\n");
    html += &format!("<title>{} · jitney</title>\n", escaped(title));
    html + &format!("<style>\n{BASE_STYLE}{style}</style>\n</head>\n<body>\n")
}

/// JSON with no `<`, so that no text in it can end the script element or open a comment.
fn script_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("plain data with text keys").replace('<', "\\u003c")
}

/// Maps `entry`, and each module that it leads to, to a `data:` URL. So the modules need no bundler.
fn import_map(entry: &'static str) -> String {
    let mut imports = BTreeMap::new();
    let mut wanted = vec![entry];
    while let Some(specifier) = wanted.pop() {
        let known = MODULES.iter().find(|(known, _)| *known == specifier);
        let Some((_, source)) = known.filter(|_| !imports.contains_key(specifier)) else { continue };
        let named = format!("{source}//# sourceURL={}", specifier.trim_start_matches('#'));
        imports
            .insert(specifier, format!("data:text/javascript;charset=utf-8;base64,{}", BASE64.encode(named)));
        let code = source.lines().filter(|line| line.starts_with("import ") || line.starts_with("} from "));
        wanted.extend(code.filter_map(|line| line.split('"').nth(1)));
    }
    script_json(&BTreeMap::from([("imports", imports)]))
}
