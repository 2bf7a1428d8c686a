//! `jitney report`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use jitney::Coordinates;
use jitney_io::Error;
use jitney_io::internal::{Crs, OutputFolder};
use jitney_report::{DATA_FILE, PAGE_FILE, Report, ResultFiles, comparison_html};

use crate::failure::{Failure, Result};
use crate::terminal;

const COMPARISON_FILE: &str = "comparison.html";
const ROUTES_FILE: &str = "routes.geojson";
const REQUESTS_FILE: &str = "requests.geojson";

/// Make a run's report again, set several runs side by side, or export GeoJSON
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  jitney report run --title \"Monday with 200 vans\"
  jitney report fleet-200 fleet-300
  jitney report run --geojson")]
pub(crate) struct Args {
    /// The results of `jitney simulate` or `jitney demo`; several are compared, with the first as the baseline
    #[arg(value_name = "DIR", required = true)]
    runs: Vec<PathBuf>,

    /// The folder to write to [default: the run's own, or jitney-comparison for several]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// A run's name on the page; give it once for each run
    #[arg(long, value_name = "TEXT")]
    title: Vec<String>,

    /// Also write routes.geojson and requests.geojson, for QGIS and kepler.gl
    #[arg(long)]
    geojson: bool,

    /// The projection of a network in x and y, such as EPSG:32632, from which GeoJSON gets longitude and latitude
    #[arg(long, value_name = "CODE", requires = "geojson")]
    crs: Option<String>,
}

pub(crate) fn run(args: Args) -> Result {
    if !args.title.is_empty() && args.title.len() != args.runs.len() {
        let titles = args.title.len();
        let runs = args.runs.len();
        return Err(Failure::input(format_args!(
            "give --title once for each run: {runs} in all, not {titles}"
        )));
    }
    if args.geojson && args.runs.len() > 1 {
        return Err(Failure::input("--geojson exports one run at a time"));
    }
    let mut runs = args.runs.iter().map(|folder| read(folder)).collect::<Result<Vec<_>>>()?;
    let repeated = |run: &Report| runs.iter().filter(|other| other.title() == run.title()).count() > 1;
    let titles = if args.title.is_empty() && runs.iter().any(repeated) {
        args.runs.iter().map(|folder| folder.display().to_string()).collect()
    } else {
        args.title
    };
    if !titles.is_empty() {
        runs = runs.into_iter().zip(titles).map(|(run, title)| run.with_title(title)).collect();
    }

    let (out, name, html) = match runs.as_slice() {
        [run] => (args.runs[0].clone(), PAGE_FILE, run.html()),
        _ => ("jitney-comparison".into(), COMPARISON_FILE, comparison_html(&runs)),
    };
    let out = args.out.unwrap_or(out);
    let projection = args.geojson.then(|| projection(&runs[0], args.crs.as_deref())).transpose()?;
    let mut folder = OutputFolder::add_to(&out, &[])?;
    let mut written = vec![name];
    folder.write(name, |out| out.write_all(html.as_bytes()))?;
    if let Some(crs) = projection {
        let project = |position| crs.as_ref().map_or(Some(position), |crs| crs.to_lon_lat(position));
        folder.write(ROUTES_FILE, |out| runs[0].write_routes_geojson(out, project))?;
        folder.write(REQUESTS_FILE, |out| runs[0].write_requests_geojson(out, project))?;
        written.extend([ROUTES_FILE, REQUESTS_FILE]);
        if let missing @ 1.. = runs[0].untracked_vehicles() {
            terminal::warn(format_args!(
                "{ROUTES_FILE} lacks {missing} vehicles of this large run. Simulate with --tracks to get them all"
            ));
        }
    }
    folder.commit()?;
    written
        .into_iter()
        .try_for_each(|name| terminal::print(format_args!("Wrote {}", out.join(name).display())))
}

fn read(folder: &Path) -> Result<Report> {
    let path = folder.join(DATA_FILE);
    match fs::read(&path) {
        Ok(bytes) => Ok(Report::from_bytes(bytes).map_err(|error| Error::input(error).in_file(path))?),
        Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
            read_tables(folder)
        }
        Err(error) => Err(Error::reading(path, &error).into()),
    }
}

fn read_tables(folder: &Path) -> Result<Report> {
    let text = |name: &str| {
        let path = folder.join(name);
        if !path.is_file() {
            let error =
                Error::input(format_args!("these are not the results of a run, as there is no {name}"));
            return Err(error
                .in_file(folder)
                .with_remedy("Give the --out folder of jitney simulate or jitney demo"));
        }
        fs::read_to_string(&path).map_err(|error| Error::reading(path, &error))
    };
    let name =
        folder.canonicalize().ok().and_then(|path| Some(path.file_name()?.to_string_lossy().into_owned()));
    let files = ResultFiles::read(text)?;
    let run = Report::from_files(name.as_deref().unwrap_or("jitney"), &files);
    let run = run.map_err(|error| Error::input(error).in_file(folder))?;
    let folder = folder.display();
    terminal::warn(format_args!(
        "{folder} has no {DATA_FILE}, as after --no-report, so there is no map of it"
    ));
    Ok(run)
}

/// What turns the run's positions into longitude and latitude, or `None` to write them as they are.
fn projection(run: &Report, given: Option<&str>) -> Result<Option<Crs>> {
    match (run.coordinates(), given.or(run.crs())) {
        (None, _) => Err(Failure::input("this run has no coordinates, so there is no GeoJSON of it")),
        (Some(Coordinates::LonLat), _) if given.is_some() => {
            Err(Failure::input("this run is in longitude and latitude already. Leave out --crs"))
        }
        (Some(Coordinates::LonLat), _) => Ok(None),
        (_, Some(crs)) => Ok(Some(crs.parse()?)),
        (_, None) => {
            terminal::warn(
                "the network's projection is not known, so the GeoJSON has its own x and y. \
                 Give --crs for longitude and latitude, which kepler.gl needs",
            );
            Ok(None)
        }
    }
}
