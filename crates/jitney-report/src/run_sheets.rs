//! Drivers' run sheets, as one page that prints a sheet for each vehicle. It needs no script.

use crate::html::{escaped, plain_html};

/// One vehicle's day.
#[derive(Clone, Debug)]
pub struct RunSheet {
    /// Its id.
    pub vehicle: String,
    /// Sentences on its shifts, its start and its end.
    pub notes: Vec<String>,
    /// Its stops and breaks, in order.
    pub lines: Vec<SheetLine>,
}

/// A stop or a break.
#[derive(Clone, Debug, Default)]
pub struct SheetLine {
    /// When it starts.
    pub time: String,
    /// What to do.
    pub task: String,
    /// The request's id.
    pub booking: String,
    /// Who and what boards or alights.
    pub riders: String,
    /// Where.
    pub place: String,
    /// The passengers on board afterwards.
    pub on_board: Option<u32>,
}

/// The page, with these sheets.
pub fn run_sheets_html(title: &str, sheets: &[RunSheet]) -> String {
    let body: String = sheets.iter().map(|sheet| section(title, sheet)).collect();
    let body = if sheets.is_empty() { "<p>No vehicle has a stop to make.</p>" } else { &body };
    plain_html(&format!("Run sheets of {title}"), include_str!("../web/styles/run-sheets.css"), body)
}

fn section(title: &str, sheet: &RunSheet) -> String {
    let headings = ["Time", "Task", "Booking", "Riders", "Place", "On board", "Done"];
    let headings: String =
        headings.iter().map(|heading| format!("<th scope=\"col\">{heading}</th>")).collect();
    format!(
        "<section class=\"sheet\">\n<p class=\"kicker\">Run sheet · {}</p>\n<h1>Vehicle {}</h1>\n<p>{}</p>\n\
         <div class=\"scroll\"><table>\n<thead><tr>{headings}</tr></thead>\n<tbody>\n{}</tbody>\n</table></div>\n</section>\n",
        escaped(title),
        escaped(&sheet.vehicle),
        escaped(&sheet.notes.join(" ")),
        sheet.lines.iter().map(row).collect::<String>()
    )
}

fn row(line: &SheetLine) -> String {
    let on_board = line.on_board.map(|count| count.to_string()).unwrap_or_default();
    let cells = [&line.time, &line.task, &line.booking, &line.riders, &line.place, &on_board];
    let cells: String = cells.iter().map(|cell| format!("<td>{}</td>", escaped(cell))).collect();
    format!("<tr>{cells}<td><span class=\"box\"></span></td></tr>\n")
}
