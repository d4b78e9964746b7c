//! `lgr zone tld`.

use anyhow::Result;
use lgr_zone::Zone;

use crate::{
    Answer,
    rows::{Cell, Format, Rows},
};

#[derive(clap::Subcommand)]
pub enum Tld {
    /// Give a zone its name if it has none, and otherwise a variant TLD
    Add(Offer),
    /// Change which of the zone's tables a TLD offers
    Set(Offer),
    /// List the zone's TLDs, its own name first
    List,
}

#[derive(clap::Args)]
pub struct Offer {
    /// A name in Unicode or xn-- form
    tld: String,
    /// The zone's tables that it offers; otherwise all
    #[arg(long, value_name = "NAME", num_args = 1..)]
    table: Vec<String>,
}

fn names(tables: &[String]) -> Vec<&str> {
    tables.iter().map(String::as_str).collect()
}

impl Tld {
    pub fn run(&self, zone: &mut Zone, format: Format) -> Result<Answer> {
        let tlds = match self {
            Self::Add(Offer { tld, table }) => vec![zone.add_tld(tld, &names(table))?],
            Self::Set(Offer { tld, table }) => vec![zone.set_tld_tables(tld, &names(table))?],
            Self::List => zone.tlds()?,
        };
        let mut rows = Rows::new(format, &["unicode", "ascii", "tables"]);
        for lgr_zone::Tld { unicode, ascii, tables, .. } in &tlds {
            let tables = tables.as_deref().map(names);
            let other = if unicode == ascii { String::new() } else { format!(" ({ascii})") };
            let words = tables.as_ref().map_or_else(|| "all tables".into(), |it| it.join(" "));
            rows.write(
                &[Cell::Text(unicode), Cell::Text(ascii), tables.as_deref().map(Cell::List).into()],
                format_args!("{unicode}{other}: {words}"),
            )?;
        }
        rows.finish()?;
        Ok(Answer::Yes)
    }
}
