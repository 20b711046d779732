//! The maps that one run leaves for the next.

use std::collections::VecDeque;

use super::cache::MapCache;
use super::options::Options;
use crate::data::ContentHash;
use crate::error::ensure_setting;
use crate::estimate::map::MapRequest;
use crate::mapping::Eigenmodes;
use crate::sky::SkyMap;
use crate::{Error, Result};

pub(crate) struct MapMemory {
    memory_bytes: usize,
    /// The most recently used last, each with the key of its observations.
    maps: VecDeque<(ContentHash, MapCache)>,
    /// The maps of the last report.
    pub(super) latest: Vec<(ContentHash, MapRequest)>,
}

impl MapMemory {
    pub(crate) fn new(memory_bytes: usize) -> Self {
        Self { memory_bytes, maps: VecDeque::new(), latest: Vec::new() }
    }

    pub(crate) fn eigenmode(&self, map: usize, mode: usize) -> Result<SkyMap> {
        self.modes(map)?.vector(mode)
    }

    pub(crate) fn point_spread(&self, map: usize, pixel: usize, threshold: f64) -> Result<[SkyMap; 2]> {
        let modes = self.modes(map)?;
        ensure_setting!(pixel < modes.nside().pixels(), "there is no pixel {pixel}");
        let source = modes.amplitudes(&SkyMap::from_fn(modes.nside(), |other| f64::from(other == pixel)));
        let dirty = modes.all().filter(&source, |value| value);
        Ok([dirty.scaled(dirty[pixel].recip()), modes.above(threshold).filter(&source, |_| 1.0)])
    }

    fn modes(&self, map: usize) -> Result<&Eigenmodes> {
        let wanted = self.latest.get(map);
        let modes = wanted.and_then(|&wanted| self.maps[self.position(wanted)?].1.equations.modes.as_ref());
        modes.ok_or_else(|| Error::Setting(format!("the eigenmodes of map {map} are not in memory")))
    }

    fn position(&self, wanted: (ContentHash, MapRequest)) -> Option<usize> {
        self.maps.iter().position(|(key, cache)| (*key, cache.equations.scope.request) == wanted)
    }

    pub(super) fn recall(
        &mut self,
        key: ContentHash,
        request: MapRequest,
        options: Options,
    ) -> Option<MapCache> {
        let (_, cache) = self.maps.remove(self.position((key, request))?)?;
        (request.radiometer_only || cache.equations.fisher.is_some() == options.keep_fisher).then_some(cache)
    }

    pub(super) fn remember(&mut self, key: ContentHash, cache: MapCache) {
        self.maps.push_back((key, cache));
        while self.maps.iter().map(|(_, cache)| cache.equations.bytes()).sum::<usize>() > self.memory_bytes {
            self.maps.pop_front();
        }
    }
}
