//! What the fleet costs.

use jitney_io::internal::Rates;

#[derive(Clone, Copy, Debug, clap::Args)]
pub(crate) struct CostFlags {
    /// What an hour of one vehicle in service costs, with its driver, in any currency
    #[arg(long, value_name = "AMOUNT", value_parser = Rates::parse, allow_negative_numbers = true, help_heading = "Results")]
    cost_per_hour: Option<f64>,

    /// What a kilometre of driving costs
    #[arg(long, value_name = "AMOUNT", value_parser = Rates::parse, allow_negative_numbers = true, help_heading = "Results")]
    cost_per_km: Option<f64>,
}

impl CostFlags {
    pub(crate) fn rates(self) -> Rates {
        let mut rates = Rates::default();
        rates.per_hour = self.cost_per_hour;
        rates.per_km = self.cost_per_km;
        rates
    }
}
