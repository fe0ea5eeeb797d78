//! The `xqx` command.

fn main() -> std::process::ExitCode {
    xqx::cli::run(std::env::args_os()).into()
}
