//! Punycode both ways, against the `idna` crate.

#![no_main]

use idna::punycode::{decode_to_string, encode_str};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (label, lower) = (format!("xn--{text}"), text.to_ascii_lowercase());
    let encodes_back =
        |decoded: &String| !decoded.is_ascii() && encode_str(decoded).as_ref() == Some(&lower);
    let expected =
        decode_to_string(&lower).filter(|decoded| label.len() <= 63 && encodes_back(decoded));
    assert_eq!(lgr::to_u_label(&label).ok().as_deref(), expected.as_deref());
    assert_eq!(
        lgr::uk::check(&label).is_ok(),
        expected.is_some_and(|decoded| lgr::uk::is_valid(&decoded))
    );

    if !text.is_ascii() && !lower.starts_with("xn--") {
        let expected = encode_str(text)
            .map(|encoded| format!("xn--{encoded}"))
            .filter(|label| label.len() <= 63);
        assert_eq!(lgr::to_a_label(text).ok().as_deref(), expected.as_deref());
    }
});
