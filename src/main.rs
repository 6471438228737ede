//! The `flagrade` program.

fn main() -> std::process::ExitCode {
    flagrade::main()
}
