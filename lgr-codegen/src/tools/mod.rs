pub struct Aspect;
pub struct Change;
