//! The `jitney` command.

#[global_allocator]
static ALLOCATOR: jitney_cli::Allocator = jitney_cli::Allocator;

fn main() -> std::process::ExitCode {
    jitney_cli::run(std::env::args_os()).into()
}
