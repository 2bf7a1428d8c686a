//! Makes instances of the package's Python classes.

/// Calls a class of the package with keyword arguments.
macro_rules! instance {
    ($py:expr, $class:literal { $($field:ident: $value:expr,)* }) => {{
        let fields = pyo3::types::PyDict::new($py);
        $(fields.set_item(pyo3::intern!($py, stringify!($field)), $value)?;)*
        $py.import("jitney")?.getattr($class)?.call((), Some(&fields))
    }};
}
pub(crate) use instance;
