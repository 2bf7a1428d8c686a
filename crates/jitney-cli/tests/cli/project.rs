//! A temporary folder of input files, and the binary run in it.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

pub(crate) const DAY: &str = "--network net --requests requests.csv --vehicles vehicles.csv";

pub(crate) struct Project(tempfile::TempDir);

#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Project {
    pub(crate) fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A two-way street a-b-c-d, with 1 km and 100 s between neighbours, and an island z.
    /// The vehicle `van` stands at a, and request `r` asks at 1000 s to go from b to d.
    pub(crate) fn street() -> Self {
        let edges =
            ["a,b", "b,a", "b,c", "c,b", "c,d", "d,c"].map(|ends| format!("{ends},1000,100\n")).concat();
        Self::empty()
            .with("net/nodes.csv", "id,x,y\na,0,0\nb,1000,0\nc,2000,0\nd,3000,0\nz,0,9000\n")
            .with("net/edges.csv", format!("from,to,length_m,travel_time_s\n{edges}"))
            .with("vehicles.csv", "id,node,capacity\nvan,a,4\n")
            .requests("r,1000,b,d")
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    /// Rows of `id,time,origin,destination`, with spaces between them.
    pub(crate) fn requests(self, rows: &str) -> Self {
        self.with("requests.csv", format!("id,time,origin,destination\n{}\n", rows.replace(' ', "\n")))
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_jitney"));
        command.args(line.split_whitespace()).current_dir(&self.0);
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        let output = self.command(line).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code(), stdout, stderr }
    }

    pub(crate) fn try_simulate(&self, flags: &str) -> Ran {
        self.run(&format!("simulate {DAY} --out out {flags}"))
    }

    #[track_caller]
    pub(crate) fn simulate(&self, flags: &str) -> &Self {
        self.try_simulate(flags).succeeds();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Some columns of each row of a table that has no quoted cells, with no needless decimals.
    #[track_caller]
    pub(crate) fn cells(&self, name: &str, columns: &str) -> Vec<String> {
        let text = self.read(name);
        let rows: Vec<Vec<_>> = text.lines().map(|line| line.split(',').collect()).collect();
        let index = |column| rows[0].iter().position(|name| *name == column).expect(column);
        let short = |cell: &str| cell.strip_suffix(".000000").unwrap_or(cell).to_string();
        let picked =
            |row: &Vec<&str>| columns.split(',').map(|column| short(row[index(column)])).collect::<Vec<_>>();
        rows[1..].iter().map(|row| picked(row).join(",")).collect()
    }

    /// Some columns of `out/requests.csv`.
    #[track_caller]
    pub(crate) fn outcomes(&self, columns: &str) -> Vec<String> {
        self.cells("out/requests.csv", columns)
    }

    pub(crate) fn summary(&self) -> serde_json::Value {
        serde_json::from_str(&self.read("out/summary.json")).unwrap()
    }

    /// The names and bytes of everything in a folder.
    pub(crate) fn snapshot(&self, folder: &str) -> std::collections::BTreeMap<String, Vec<u8>> {
        let entries = fs::read_dir(self.path(folder)).unwrap().map(Result::unwrap);
        entries
            .map(|file| (file.file_name().into_string().unwrap(), fs::read(file.path()).unwrap_or_default()))
            .collect()
    }
}

impl Ran {
    #[track_caller]
    pub(crate) fn succeeds(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self
    }

    /// Exit status 2, with each of these words in the message.
    #[track_caller]
    pub(crate) fn is_refused(&self, words: &[&str]) {
        assert_eq!(self.status, Some(2), "expected {words:?}, got {self:?}");
        self.says(words);
    }

    #[track_caller]
    pub(crate) fn says(&self, words: &[&str]) {
        assert!(words.iter().all(|word| self.stderr.contains(word)), "expected {words:?} in {}", self.stderr);
    }
}
