//! Runs a command beside a throwaway cluster, so that its tests keep their zones there.

use std::process::ExitCode;

#[cfg(unix)]
fn main() -> ExitCode {
    let (cluster, mut arguments) = (lgr_cluster::Cluster::start(), std::env::args_os().skip(1));
    // Nothing here outlives the machine, and a flush for each commit would be most of the time.
    cluster.configure("fsync", "off");
    let mut command = std::process::Command::new(arguments.next().expect("give a command"));
    let status = command.args(arguments).env(lgr_cluster::VARIABLE, cluster.url()).status();
    u8::from(!status.expect("the command cannot start").success()).into()
}

#[cfg(not(unix))]
fn main() -> ExitCode {
    eprintln!("the throwaway cluster needs Unix");
    ExitCode::FAILURE
}
