//! Variants and bundles.

use std::sync::{Mutex, MutexGuard, PoisonError};

use jni::{
    Env,
    objects::{JObject, JString},
};
use lgr::{Policy, Tables, Variants};

use crate::{
    fault::{Fault, Result},
    handle::Pointer,
    natives,
    text::{self, Strings},
};

self_cell::self_cell!(
    struct Cursor {
        owner: Tables,
        #[covariant]
        dependent: Variants,
    }
);

natives! {
    { extern fn variants(pointer: Pointer, label: JString, only: JString[], single_script: bool) -> Pointer }
    { extern fn next(pointer: Pointer) -> JString[] }
    { extern fn count(pointer: Pointer) -> JString[] }
    { extern fn bundle(pointer: Pointer, label: JString, policy: JString, limit: int) -> JString[] }
}

fn cursor(pointer: &Pointer) -> MutexGuard<'_, Cursor> {
    pointer.get::<Mutex<Cursor>>().lock().unwrap_or_else(PoisonError::into_inner)
}

/// `only` is null for all dispositions.
fn variants(
    env: &mut Env<'_>,
    _: JObject<'_>,
    pointer: Pointer,
    label: JString<'_>,
    only: Strings<'_>,
    single_script: bool,
) -> Result<Pointer> {
    let cursor = Cursor::try_new(pointer.get::<Tables>().clone(), |tables| {
        let mut variants = tables.variants(&text::label(env, &label)?).map_err(Fault::label)?;
        if !only.is_null() {
            let only = tables.dispositions(text::arguments(env, &only)?);
            variants = variants.only(&only.map_err(Fault::argument)?);
        }
        Ok::<_, Fault>(if single_script { variants.single_script() } else { variants })
    });
    Ok(Pointer::to(Mutex::new(cursor?)))
}

/// The next variant's fields, or null.
fn next<'local>(
    env: &mut Env<'local>,
    _: JObject<'_>,
    pointer: Pointer,
) -> Result<Strings<'local>> {
    cursor(&pointer).with_dependent_mut(|_, variants| {
        let Some(it) = variants.next() else { return Ok(Strings::default()) };
        let a_label = it.a_label();
        let fields = [Some(it.u_label()), a_label.as_deref(), Some(it.disposition().as_str())];
        text::row(env, fields.into_iter().chain(it.types().map(|name| Some(name as &str))))
    })
}

/// The number in decimal, and whether it is exact.
fn count<'local>(
    env: &mut Env<'local>,
    _: JObject<'_>,
    pointer: Pointer,
) -> Result<Strings<'local>> {
    let count = cursor(&pointer).borrow_dependent().total();
    text::row(env, [count.get().to_string(), count.is_exact().to_string()].map(Some))
}

/// Both forms of each member.
fn bundle<'local>(
    env: &mut Env<'local>,
    _: JObject<'_>,
    pointer: Pointer,
    label: JString<'_>,
    policy: JString<'_>,
    limit: i32,
) -> Result<Strings<'local>> {
    // Java writes the constant for `same-script` as `SAME_SCRIPT`.
    let policy = text::argument(env, &policy)?.to_ascii_lowercase().replace('_', "-");
    let policy: Policy = policy.parse().map_err(Fault::argument)?;
    let (label, limit) = (&text::label(env, &label)?, limit.try_into().unwrap_or(0));
    let bundle = pointer.get::<Tables>().table_for(label).bundle(label).map_err(Fault::label)?;
    let members = bundle.allocated(policy, limit).map_err(Fault::label)?;
    text::row(
        env,
        members.flat_map(|it| [it.u_label.to_string(), it.a_label.to_string()]).map(Some),
    )
}
