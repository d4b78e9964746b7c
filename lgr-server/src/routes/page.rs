//! The page to try labels on, which is built into the binary.

use std::sync::Arc;

use axum::{
    Router,
    http::{StatusCode, header},
    routing::get,
};

use crate::app::App;

const SCRIPTS: [(&str, &str); 9] = [
    ("/page.js", include_str!("../../page/page.js")),
    ("/address.js", include_str!("../../page/address.js")),
    ("/comparison.js", include_str!("../../page/comparison.js")),
    ("/elements.js", include_str!("../../page/elements.js")),
    ("/label.js", include_str!("../../page/label.js")),
    ("/letters.js", include_str!("../../page/letters.js")),
    ("/name.js", include_str!("../../page/name.js")),
    ("/requests.js", include_str!("../../page/requests.js")),
    ("/variants.js", include_str!("../../page/variants.js")),
];

pub fn routes() -> Router<Arc<App>> {
    let file = |kind: &'static str, text: &'static str| {
        get(async move || ([(header::CONTENT_TYPE, kind)], text))
    };
    let mut router = Router::new()
        .route("/", file("text/html; charset=utf-8", include_str!("../../page/index.html")))
        .route("/page.css", file("text/css; charset=utf-8", include_str!("../../page/page.css")))
        .route("/favicon.ico", get(async || StatusCode::NO_CONTENT));
    for (path, script) in SCRIPTS {
        router = router.route(path, file("text/javascript; charset=utf-8", script));
    }
    router
}
