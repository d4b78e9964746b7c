//! Checks the labels on the command line: `cargo run --example validate -- київ мы`.

fn main() {
    let mut labels: Vec<_> = std::env::args().skip(1).collect();
    if labels.is_empty() {
        labels = ["київ", "xn--b1alf1j", "мы"].map(String::from).into();
    }
    for label in labels {
        match lgr::uk::check(&label) {
            Ok(disposition) => println!("{label}: {disposition}"),
            Err(rejection) => println!("{label}: {rejection}"),
        }
    }
}
