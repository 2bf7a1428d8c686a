//! Why each near vehicle can take a request, or cannot.

use serde::Serialize;
use utoipa::ToSchema;

use super::requests::RequestState;

/// How the nearest vehicles fare with a request.
#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct Explanation {
    /// What a quote would answer.
    pub(crate) answer: RequestState,
    /// Nearest first. Empty if the request fails whatever the vehicle.
    pub(crate) vehicles: Vec<Verdict>,
}

/// What one vehicle would cost, or which limit rules it out.
#[derive(Debug, Default, Serialize, ToSchema)]
pub(crate) struct Verdict {
    pub(crate) vehicle: String,
    /// How soon it could be at the origin if it dropped everything.
    pub(crate) approach_s: Option<f64>,
    /// The objective's value for its best insertion, in seconds.
    pub(crate) cost: Option<f64>,
    pub(crate) pickup_time: Option<f64>,
    pub(crate) dropoff_time: Option<f64>,
    /// `latest-pickup`, `deadline`, `ride-time`, `shift-end`, `break`, `unreachable`, `capacity` or another kind of
    /// load. Later releases may add limits.
    pub(crate) limit: Option<String>,
    /// The request whose limit it is. Null for the vehicle's own, and for a request that gave no id.
    pub(crate) limit_of: Option<String>,
    /// By how much the limit is missed, in seconds or units of load.
    pub(crate) excess: Option<f64>,
}
