//! Errors, and the forms that they are sent in.

use std::collections::BTreeMap;

use axum::{
    Json,
    body::{Bytes, to_bytes},
    extract::{FromRequest, Request},
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use lgr::Doubt;
use lgr_labels::rows::ZoneRow;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use utoipa::{
    IntoResponses, ToSchema,
    openapi::{self, Content, Ref, RefOr, ResponseBuilder},
};

use crate::limits;

pub type Result<T = Response> = std::result::Result<T, Problem>;

/// The media type of every answer from an RDAP route: RFC 7480 section 4.2.
pub const RDAP_TYPE: &str = "application/rdap+json";

/// Problem details (RFC 9457).
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Problem {
    /// Always `about:blank`: the status says what kind of problem it is.
    r#type: &'static str,
    title: &'static str,
    status: u16,
    /// The cause, in words.
    detail: String,
    /// If the zone refused: its row, whose `input` is the primary label in the way.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refusal: Option<Box<ZoneRow>>,
}

impl Problem {
    pub fn new(status: StatusCode, detail: impl Into<String>) -> Self {
        let title = status.canonical_reason().unwrap_or_default();
        Self {
            r#type: "about:blank",
            title,
            status: status.as_u16(),
            detail: detail.into(),
            refusal: None,
        }
    }

    pub fn bad_request(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, detail)
    }

    pub fn not_found(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::NOT_FOUND, detail)
    }

    pub fn unprocessable(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, detail)
    }

    pub fn busy(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, detail)
    }

    /// The cause may name files, so it goes only to the log.
    pub fn internal(cause: &dyn std::error::Error) -> Self {
        tracing::error!(cause = ?cause.to_string(), "a request failed");
        Self::new(
            StatusCode::INTERNAL_SERVER_ERROR,
            "the request failed; the server's log has the cause",
        )
    }
}

impl From<Doubt> for Problem {
    fn from(doubt: Doubt) -> Self {
        Self::unprocessable(doubt.to_string())
    }
}

/// Any route may fail.
impl IntoResponses for Problem {
    fn responses() -> BTreeMap<String, RefOr<openapi::Response>> {
        let content = Content::new(Some(Ref::from_schema_name("Problem")));
        let response = ResponseBuilder::new()
            .description("Why not")
            .content("application/problem+json", content);
        [("default".into(), response.into())].into()
    }
}

/// [`shape`] writes the body, since that depends on the route.
impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let mut response = StatusCode::from_u16(self.status)
            .unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
            .into_response();
        response.extensions_mut().insert(self);
        response
    }
}

/// An error of the drop-in routes.
#[derive(Serialize, ToSchema)]
pub struct DropInError {
    /// The status.
    error: u16,
    message: String,
}

/// The form that a route promises for its errors.
#[derive(Clone, Copy)]
pub enum Form {
    Own,
    /// Our own, with the members of RFC 9083 section 6 too.
    Rdap,
    DropIn,
}

pub fn is_rdap(route: &str) -> bool {
    route.starts_with("/v1/") && route.ends_with("/rdap")
}

/// Makes an object the topmost one of an RDAP response: RFC 9083 section 4.1.
pub fn conform(mut object: Value) -> Value {
    object["rdapConformance"] = json!(["rdap_level_0"]);
    object
}

/// Gives any error, the framework's too, its body.
pub async fn shape(response: Response, form: Form) -> Response {
    let (mut head, body) = response.into_parts();
    let problem = if let Some(problem) = head.extensions.remove() {
        problem
    } else {
        let text = to_bytes(body, limits::BODY).await.unwrap_or_default();
        let detail = if text.is_empty() {
            "this route does not take that method".into()
        } else {
            String::from_utf8_lossy(&text)
        };
        Problem::new(head.status, detail)
    };
    let (kind, body) = match form {
        Form::Own => ("application/problem+json", json!(problem)),
        Form::Rdap => {
            let mut body = conform(json!(problem));
            (body["errorCode"], body["description"]) =
                (problem.status.into(), json!([problem.detail]));
            (RDAP_TYPE, body)
        }
        Form::DropIn => (
            "application/json",
            json!(DropInError { error: problem.status, message: problem.detail }),
        ),
    };
    head.headers.insert(header::CONTENT_TYPE, HeaderValue::from_static(kind));
    head.headers.remove(header::CONTENT_LENGTH);
    if head.status == StatusCode::SERVICE_UNAVAILABLE {
        head.headers.insert(header::RETRY_AFTER, 1.into());
    }
    Response::from_parts(head, body.to_string().into())
}

/// A JSON body within the limits of size and time, whatever type the client says that it has.
pub struct Body<T>(pub T);

impl<S: Send + Sync, T: DeserializeOwned> FromRequest<S> for Body<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, state: &S) -> Result<Self> {
        let length = request
            .headers()
            .get(header::CONTENT_LENGTH)
            .and_then(|value| value.to_str().ok()?.parse::<usize>().ok());
        if length > Some(limits::BODY) {
            return Err(Problem::new(
                StatusCode::PAYLOAD_TOO_LARGE,
                format!("a body may have {} bytes", limits::BODY),
            ));
        }
        let bytes = tokio::time::timeout(limits::PATIENCE, Bytes::from_request(request, state))
            .await
            .map_err(|_| {
                Problem::new(StatusCode::REQUEST_TIMEOUT, "the body took too long to arrive")
            })?
            .map_err(|rejection| Problem::new(rejection.status(), rejection.body_text()))?;
        let json = Json::from_bytes(&bytes)
            .map_err(|rejection| Problem::new(rejection.status(), rejection.body_text()))?;
        Ok(Self(json.0))
    }
}
