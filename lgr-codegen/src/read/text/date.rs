//! Dates as the headers of text tables write them.

use crate::model::is_date;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// The date as `YYYY-MM-DD`, unless it is none or could be either of two.
pub fn parse(text: &str) -> Option<String> {
    let text = text.to_ascii_lowercase();
    let words = text.split(|c: char| !c.is_alphanumeric());
    let words: Vec<_> = words.filter(|word| !matches!(*word, "" | "of" | "the")).collect();
    let number = |word: &str| {
        let digits = ["st", "nd", "rd", "th"].iter().find_map(|suffix| word.strip_suffix(suffix));
        digits.unwrap_or(word).parse::<usize>().ok()
    };
    let month = |word: &str| {
        Some(MONTHS.iter().position(|name| word.len() > 2 && name.starts_with(word))? + 1)
    };
    let (year, month, day) = match words[..] {
        [all] if all.len() == 8 && all.is_ascii() => {
            (&all[..4], number(&all[4..6])?, number(&all[6..])?)
        }
        [year, a, b] if year.len() == 4 && year.parse::<u16>().is_ok() => {
            (year, month(a).or(number(a))?, number(b)?)
        }
        [a, b, year] => match (month(a), month(b)) {
            (Some(month), _) => (year, month, number(b)?),
            (_, Some(month)) => (year, month, number(a)?),
            _ => {
                let (a, b) = (number(a)?, number(b)?);
                (a == b || a.max(b) > 12).then_some((year, a.min(b), a.max(b)))?
            }
        },
        _ => return None,
    };
    Some(format!("{year}-{month:02}-{day:02}")).filter(|date| is_date(date))
}
