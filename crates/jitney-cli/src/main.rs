//! The `jitney` command.

fn main() -> std::process::ExitCode {
    jitney_cli::run(std::env::args_os()).into()
}
