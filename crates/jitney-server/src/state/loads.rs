//! Kinds of load by name.

use std::collections::BTreeMap;

use jitney::Load;

use crate::api::{Answer, Id, Problem};
use crate::storage::records::LoadKinds;

pub(crate) type Amounts = Option<BTreeMap<String, u16>>;

fn needed(amounts: &Amounts) -> impl Iterator<Item = (&String, u32)> {
    amounts
        .iter()
        .flatten()
        .filter(|(_, amount)| **amount > 0)
        .map(|(name, amount)| (name, u32::from(*amount)))
}

impl LoadKinds {
    pub(crate) fn load(&self, seats: u16, others: &Amounts) -> Answer<Load> {
        needed(others).try_fold(Load::seats(seats.into()), |load, (name, amount)| {
            let kind = self.0.iter().position(|known| known == name).ok_or_else(|| {
                let detail = format!("no vehicle was given room for {name:?}; the kinds are {:?}", self.0);
                Problem::invalid(format!("load.{name}"), detail)
            })?;
            Ok(load.with(kind + 1, amount))
        })
    }

    /// These kinds, and after them any new ones that a vehicle brings.
    pub(crate) fn extended(&self, amounts: &Amounts) -> Answer<Self> {
        let mut names = self.0.clone();
        for (name, _) in needed(amounts).filter(|(name, _)| !self.0.contains(name)) {
            if Id::new(name).is_none() {
                return Err(Problem::invalid("load", format_args!("a kind's name must be {}", Id::EXPECTED)));
            }
            if names.len() + 1 == Load::KINDS {
                let detail = format!("there can be only {} kinds of load besides seats", names.len());
                return Err(Problem::invalid(format!("load.{name}"), detail));
            }
            names.push(name.clone());
        }
        Ok(Self(names))
    }

    /// As `named`, without the kinds of which there is none.
    pub(crate) fn needed(&self, load: &Load) -> BTreeMap<String, u32> {
        self.named(load).into_iter().filter(|(_, amount)| *amount > 0).collect()
    }

    /// The amounts of all kinds but seats.
    pub(crate) fn named(&self, load: &Load) -> BTreeMap<String, u32> {
        self.0.iter().cloned().zip((1..).map(|kind| load.get(kind))).collect()
    }
}
