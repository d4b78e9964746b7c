//! Verdicts on labels, and collisions.

use jni::{
    Env,
    objects::{JObject, JString},
    sys::jlong,
};
use lgr::{Tables, Verdict, internal::LONE_SURROGATE};

use crate::{
    fault::{Fault, Result},
    handle::Pointer,
    natives,
    text::{self, Strings},
};

natives! {
    { extern fn check(pointer: Pointer, label: JString) -> JString[] }
    { extern fn collides(pointer: Pointer, a: JString, b: JString) -> bool }
    { extern fn bucket_key(pointer: Pointer, label: JString) -> JString }
    { extern fn key_version(pointer: Pointer) -> jlong }
    { extern fn index_label(pointer: Pointer, label: JString) -> JString }
}

fn check<'local>(
    env: &mut Env<'local>,
    _: JObject<'_>,
    pointer: Pointer,
    label: JString<'_>,
) -> Result<Strings<'local>> {
    let label = text::read(env, &label);
    let verdict = match &label {
        Some(label) => pointer.get::<Tables>().check(label),
        None => Verdict::unreadable(LONE_SURROGATE.into()),
    };
    let Verdict { u_label, a_label, disposition, reason, .. } = &verdict;
    let fields =
        [u_label.as_deref(), a_label.as_deref(), Some(disposition.as_str()), reason.as_deref()];
    text::row(env, fields.into_iter().chain(verdict.tables().map(Some)))
}

fn collides(
    env: &mut Env<'_>,
    _: JObject<'_>,
    pointer: Pointer,
    a: JString<'_>,
    b: JString<'_>,
) -> Result<bool> {
    let (a, b) = (text::label(env, &a)?, text::label(env, &b)?);
    pointer.get::<Tables>().collides(&a, &b).map_err(Fault::label)
}

fn bucket_key<'local>(
    env: &mut Env<'local>,
    _: JObject<'_>,
    pointer: Pointer,
    label: JString<'_>,
) -> Result<JString<'local>> {
    let key = pointer.get::<Tables>().bucket_key(&text::label(env, &label)?);
    Ok(JString::from_str(env, key.map_err(Fault::label)?)?)
}

#[expect(clippy::unnecessary_wraps, reason = "every native method returns a result")]
fn key_version(_: &mut Env<'_>, _: JObject<'_>, pointer: Pointer) -> Result<jlong> {
    Ok(pointer.get::<Tables>().key_version().cast_signed())
}

fn index_label<'local>(
    env: &mut Env<'local>,
    _: JObject<'_>,
    pointer: Pointer,
    label: JString<'_>,
) -> Result<JString<'local>> {
    let index = pointer.get::<Tables>().index_label(&text::label(env, &label)?);
    Ok(JString::from_str(env, index.map_err(Fault::label)?)?)
}
