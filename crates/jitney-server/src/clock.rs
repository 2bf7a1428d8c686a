//! The two kinds of clock.

/// What moves the service's clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, utoipa::ToSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Clock {
    /// Real time.
    Wall,
    /// The `time` that writes carry, for replays and tests.
    Manual,
}
