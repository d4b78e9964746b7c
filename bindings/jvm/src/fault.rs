//! Errors, and the exceptions that they become.

use std::{any::Any, fmt::Display};

use jni::{
    Env,
    errors::{Error, ErrorPolicy},
    jni_str,
    strings::{JNIStr, JNIString},
};

pub type Result<T> = std::result::Result<T, Fault>;

/// The class of an exception, and its message.
pub struct Fault(&'static JNIStr, String);

impl Fault {
    pub fn label(cause: impl Display) -> Self {
        Self(jni_str!("idn/lgr/LabelException"), cause.to_string())
    }

    pub fn table(cause: impl Display) -> Self {
        Self(jni_str!("idn/lgr/TableException"), cause.to_string())
    }

    pub fn argument(cause: impl Display) -> Self {
        Self(jni_str!("java/lang/IllegalArgumentException"), cause.to_string())
    }

    fn internal(cause: impl Display) -> Self {
        Self(jni_str!("java/lang/RuntimeException"), format!("a fault in the library: {cause}"))
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::internal(error)
    }
}

pub struct Throw;

impl<T: Default> ErrorPolicy<T, Fault> for Throw {
    type Captures<'local: 'call, 'call> = ();

    fn on_error<'local: 'call, 'call>(
        env: &mut Env<'local>,
        (): &mut (),
        Fault(class, message): Fault,
    ) -> jni::errors::Result<T> {
        if !env.exception_check() {
            let class = env.find_class(class)?;
            // Success is reported as an error too: an exception is pending.
            let _ = env.throw_new(class, JNIString::new(message));
        }
        Ok(T::default())
    }

    fn on_panic<'local: 'call, 'call>(
        env: &mut Env<'local>,
        (): &mut (),
        cause: Box<dyn Any + Send>,
    ) -> jni::errors::Result<T> {
        let text = cause.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| cause.downcast_ref().copied()).unwrap_or("a panic");
        Self::on_error(env, &mut (), Fault::internal(text))
    }
}
