//! Java's strings. They are read as UTF-16, since JNI's "UTF-8" has other forms for NUL and for the
//! code points beyond the BMP.

use jni::{
    Env,
    objects::{JObjectArray, JString},
    sys::JNIEnv,
};
use lgr::internal::LONE_SURROGATE;

use crate::{
    fault::{Fault, Result},
    narrow::{narrow, room_for},
};

pub type Strings<'local> = JObjectArray<'local, JString<'local>>;

/// Copies the start of a string. If that is shorter than `units`, the JVM throws.
///
/// # Safety
///
/// `env` is this thread's.
pub unsafe fn read_into(env: *mut JNIEnv, text: &JString<'_>, units: &mut [u16]) {
    assert!(!text.is_null(), "the string is null");
    let length = units.len().try_into().unwrap_or_default();
    // SAFETY: `text` is a string, and `units` has room for `length` units.
    unsafe { ((**env).v1_2.GetStringRegion)(env, text.as_raw(), 0, length, units.as_mut_ptr()) }
}

/// The text, unless it has a lone surrogate.
pub fn read(env: &Env<'_>, text: &JString<'_>) -> Option<String> {
    assert!(!text.is_null(), "the string is null");
    let raw = env.get_raw();
    // SAFETY: `raw` is this thread's, and `text` is a string.
    let length = unsafe { ((**raw).v1_1.GetStringLength)(raw, text.as_raw()) };
    let mut units = vec![0; length.unsigned_abs() as usize];
    // SAFETY: as above.
    unsafe { read_into(raw, text, &mut units) };
    let narrowed = narrow(&units, &mut vec![0; room_for(units.len())], |_, _| ()).map(String::from);
    narrowed.or_else(|| String::from_utf16(&units).ok())
}

pub fn label(env: &Env<'_>, text: &JString<'_>) -> Result<String> {
    read(env, text).ok_or_else(|| Fault::label(LONE_SURROGATE))
}

pub fn argument(env: &Env<'_>, text: &JString<'_>) -> Result<String> {
    read(env, text).ok_or_else(|| Fault::argument(LONE_SURROGATE))
}

pub fn optional(env: &Env<'_>, text: &JString<'_>) -> Result<Option<String>> {
    (!text.is_null()).then(|| argument(env, text)).transpose()
}

pub fn arguments(env: &mut Env<'_>, all: &Strings<'_>) -> Result<Vec<String>> {
    let length = all.len(env)?;
    let one = |at| {
        env.with_local_frame(1, |env| {
            let text = all.get_element(env, at)?;
            argument(env, &text)
        })
    };
    (0..length).map(one).collect()
}

/// The fields of a result. `None` is null.
pub fn row<'local, T: AsRef<str>>(
    env: &mut Env<'local>,
    fields: impl IntoIterator<Item = Option<T>>,
) -> Result<Strings<'local>> {
    let fields: Vec<_> = fields.into_iter().collect();
    let row = JObjectArray::<JString<'_>>::new(env, fields.len(), JString::null())?;
    for (at, field) in fields.iter().enumerate() {
        let Some(field) = field else { continue };
        let text = JString::from_str(env, field)?;
        row.set_element(env, at, &text)?;
        env.delete_local_ref(text);
    }
    Ok(row)
}
