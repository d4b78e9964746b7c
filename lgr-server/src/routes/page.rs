//! The page to try labels on, which is built into the binary.

use std::sync::Arc;

use axum::{
    Router,
    http::{StatusCode, header},
    routing::get,
};

use crate::app::App;

pub fn routes() -> Router<Arc<App>> {
    let file = |kind: &'static str, text: &'static str| {
        get(async move || ([(header::CONTENT_TYPE, kind)], text))
    };
    Router::new()
        .route("/", file("text/html; charset=utf-8", include_str!("../../page/index.html")))
        .route("/page.css", file("text/css; charset=utf-8", include_str!("../../page/page.css")))
        .route(
            "/page.js",
            file("text/javascript; charset=utf-8", include_str!("../../page/page.js")),
        )
        .route("/favicon.ico", get(async || StatusCode::NO_CONTENT))
}
