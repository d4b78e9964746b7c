//! YAML, which is refused. Which of its values are names is up to the program that it is for.

pub fn is_format(sample: &[&str]) -> bool {
    let structured = sample.iter().filter(|line| is_item(line) || is_key(line)).count();
    let is_declared = sample[0].starts_with("---") || sample[0].starts_with("%YAML");
    is_declared && structured > 0 || structured * 2 > sample.len()
}

fn is_item(line: &str) -> bool {
    line.starts_with("- ")
}

/// `From: Desk <a@b.example>` is a mail address.
fn is_key(line: &str) -> bool {
    let Some((key, value)) = line.split_once(':') else { return false };
    let is_word =
        key.trim_matches(['"', '\'']).chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
    is_word && (value.is_empty() || value.starts_with(' ')) && !value.ends_with('>')
}
