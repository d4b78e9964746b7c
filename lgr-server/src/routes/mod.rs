//! The routes, and what holds for them all.

mod drop_in;
mod labels;
mod page;
mod tables;
mod zone;

use std::sync::Arc;

use axum::{
    Router,
    extract::{DefaultBodyLimit, Request},
    http::{HeaderValue, StatusCode, header},
    middleware::{self, Next},
    response::{IntoResponse, Response},
    routing::get,
};
use utoipa::{
    OpenApi,
    openapi::security::{Http, HttpAuthScheme, SecurityScheme},
};
use utoipa_axum::router::OpenApiRouter;

use crate::{
    app::{App, State},
    limits,
    problem::{self, Problem},
};

type Routes = OpenApiRouter<Arc<App>>;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; \
    img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

#[derive(OpenApi)]
#[openapi(components(schemas(Problem)))]
struct Api;

pub fn router(app: Arc<App>) -> Router {
    let parts = [tables::routes(), labels::routes(), zone::routes(), drop_in::routes()];
    let (router, mut api) = parts
        .into_iter()
        .fold(Routes::with_openapi(Api::openapi()), Routes::merge)
        .split_for_parts();
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    api.components.get_or_insert_default().add_security_scheme("token", bearer);
    let document = get(async move || axum::Json(api));
    router
        .route("/openapi.json", document.clone())
        .route("/v1/openapi.json", document)
        .merge(page::routes())
        .fallback(async || {
            Problem::bad_request(
                "the path is not /{set}/{tag}/{label}, or any other that is served",
            )
        })
        .layer((
            middleware::from_fn_with_state(Arc::clone(&app), guard),
            DefaultBodyLimit::max(limits::BODY),
        ))
        .with_state(app)
}

/// Checks the token, and gives every response its headers and every error its body.
async fn guard(app: State, request: Request, next: Next) -> Response {
    let (method, uri) = (request.method().clone(), request.uri().clone());
    let is_under = |prefix| {
        uri.path()
            .strip_prefix(prefix)
            .is_some_and(|rest: &str| rest.is_empty() || rest.starts_with('/'))
    };
    let (is_own, is_zone) = (is_under("/v1"), is_under("/v1/zone"));
    let token =
        request.headers().get(header::AUTHORIZATION).map(HeaderValue::as_bytes).unwrap_or_default();
    let is_known = request
        .extensions()
        .get::<axum::extract::MatchedPath>()
        .is_some_and(|path| path.as_str().starts_with("/v1"));
    let mut response = if is_zone
        && app.register.as_ref().is_some_and(|register| !register.admits(token))
    {
        Problem::new(StatusCode::UNAUTHORIZED, "this route needs the bearer token").into_response()
    } else if is_own && !is_known {
        Problem::not_found("there is no such route; /v1/openapi.json lists them").into_response()
    } else {
        next.run(request).await
    };
    if response.status().as_u16() >= 400 {
        response = problem::shape(response, is_own).await;
    }
    tracing::debug!(%method, path = ?uri.path(), status = response.status().as_u16());
    let headers = response.headers_mut();
    headers.entry(header::CONTENT_SECURITY_POLICY).or_insert(HeaderValue::from_static(POLICY));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    if is_zone {
        headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    }
    response
}
