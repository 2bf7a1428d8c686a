//! Makes instances of the package's Python classes.

/// Makes one of the package's frozen data classes from all its fields. It fills the instance's dictionary, since a
/// policy gets several for each request and a frozen class's `__init__` is slow.
macro_rules! instance {
    ($py:expr, $class:literal { $($field:ident: $value:expr,)* }) => {{
        static CLASS: pyo3::sync::PyOnceLock<Py<pyo3::types::PyType>> = pyo3::sync::PyOnceLock::new();
        let class = CLASS.import($py, "jitney", $class)?;
        let made = class.call_method1(pyo3::intern!($py, "__new__"), (class,))?;
        let fields = made.getattr(pyo3::intern!($py, "__dict__"))?;
        $(fields.set_item(pyo3::intern!($py, stringify!($field)), $value)?;)*
        PyResult::Ok(made)
    }};
}
pub(crate) use instance;
