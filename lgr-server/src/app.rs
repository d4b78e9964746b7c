//! What all requests share.

use std::sync::{Arc, PoisonError, RwLock};

use lgr_codegen::{Ruleset, Source};
use tokio::sync::Semaphore;

use crate::{
    catalog::{Catalog, Sources},
    limits,
    problem::{Problem, Result},
    register::Register,
};

pub type State = axum::extract::State<Arc<App>>;

pub struct App {
    sources: Sources,
    catalog: RwLock<Arc<Catalog>>,
    jobs: Arc<Semaphore>,
    pub register: Option<Register>,
    /// Accepts whatever IDNA2008 does.
    pub idna: Ruleset,
    pub max_variants: u64,
}

impl App {
    pub fn new(
        sources: Sources,
        register: Option<Register>,
        max_variants: u64,
    ) -> anyhow::Result<Self> {
        Ok(Self {
            catalog: RwLock::new(sources.load()?.into()),
            sources,
            jobs: Semaphore::new(limits::JOBS).into(),
            register,
            idna: Source::idna2008().load()?,
            max_variants,
        })
    }

    /// The tables of this moment. A reload frees them once the last request lets go.
    pub fn catalog(&self) -> Arc<Catalog> {
        Arc::clone(&self.catalog.read().unwrap_or_else(PoisonError::into_inner))
    }

    /// Replaces all the tables, or none.
    pub fn reload(&self) {
        match self.sources.load() {
            Ok(new) => {
                let old = std::mem::replace(
                    &mut *self.catalog.write().unwrap_or_else(PoisonError::into_inner),
                    new.into(),
                );
                drop(old);
                tracing::info!("reloaded the tables");
            }
            Err(error) => tracing::error!("kept the old tables: {error:#}"),
        }
    }

    /// Runs work that a label can make slow on a thread of its own.
    pub async fn slowly<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Catalog) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let place = Arc::clone(&self.jobs)
            .try_acquire_owned()
            .map_err(|_| Problem::busy("too many slow requests are under way"))?;
        let catalog = self.catalog();
        let job = tokio::task::spawn_blocking(move || (work(&catalog), place).0);
        let ended = tokio::time::timeout(limits::PATIENCE, job).await;
        ended
            .map_err(|_| Problem::busy("the work took too long"))?
            .map_err(|error| Problem::internal(&error))?
    }
}
