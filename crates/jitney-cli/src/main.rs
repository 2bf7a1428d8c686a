//! The `jitney` command.

/// It asks for huge pages, which make a large city about a fifth faster.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    jitney_cli::run(std::env::args_os()).into()
}
