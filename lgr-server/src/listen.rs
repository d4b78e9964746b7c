//! Connections and signals.

use std::{
    io::Write,
    net::SocketAddr,
    sync::Arc,
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use hyper::server::conn::http1;
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    server::graceful::GracefulShutdown,
    service::TowerToHyperService,
};
use tokio::{net::TcpListener, sync::Semaphore};

use crate::{app::App, limits, routes};

/// Serves until it is told to stop, and then finishes what is under way and closes the zone.
pub async fn serve(address: SocketAddr, app: Arc<App>) -> Result<()> {
    let listener =
        TcpListener::bind(address).await.with_context(|| format!("cannot listen on {address}"))?;
    let mut stop = std::pin::pin!(signals(&app)?);
    let service = TowerToHyperService::new(routes::router(Arc::clone(&app)));
    let open = GracefulShutdown::new();
    let (mut http, most) = (http1::Builder::new(), limits::connections());
    http.timer(TokioTimer::new()).header_read_timeout(limits::PATIENCE).half_close(true);
    http.max_buf_size(limits::HEAD).max_header_size(limits::HEAD);
    let (places, mut warned) = (Arc::new(Semaphore::new(most)), None);
    // A line for each connection would let any client fill the log.
    let mut warn = |cause: String| {
        if warned.is_none_or(|at: Instant| at.elapsed() > limits::PATIENCE) {
            warned = Some(Instant::now());
            tracing::warn!("{cause}");
        }
    };
    writeln!(std::io::stdout(), "http://{}", listener.local_addr()?)?;
    loop {
        let accepted = tokio::select! {
            accepted = listener.accept() => accepted,
            () = &mut stop => break,
        };
        match (accepted, Arc::clone(&places).try_acquire_owned()) {
            (Ok((stream, _)), Ok(place)) => {
                // Failing that, answers are only a little later.
                let _ = stream.set_nodelay(true);
                let connection =
                    open.watch(http.serve_connection(TokioIo::new(stream), service.clone()));
                tokio::spawn(async move { drop((connection.await, place)) });
            }
            (Ok(_), Err(_)) => warn(format!("closing new connections, since {most} are open")),
            (Err(error), _) => {
                warn(format!("cannot accept a connection: {error}"));
                tokio::time::sleep(Duration::from_millis(50)).await;
            }
        }
    }
    drop(listener);
    tracing::info!("stopping");
    let deadline = tokio::time::Instant::now() + limits::FAREWELL;
    let finished = tokio::time::timeout_at(deadline, open.shutdown()).await;
    let closed = match &app.register {
        Some(register) => register.close(deadline).await,
        None => Ok(()),
    };
    finished.context("some requests did not end in time").and(closed)
}

/// Starts reloading on SIGHUP, and returns what waits for SIGTERM or SIGINT.
#[cfg(unix)]
fn signals(app: &Arc<App>) -> Result<impl Future<Output = ()> + use<>> {
    use tokio::signal::unix::{SignalKind, signal};

    let (mut hangup, app) = (signal(SignalKind::hangup())?, Arc::clone(app));
    tokio::spawn(async move {
        while hangup.recv().await.is_some() {
            let app = Arc::clone(&app);
            if let Err(error) = tokio::task::spawn_blocking(move || app.reload()).await {
                tracing::error!(%error, "kept the old tables");
            }
        }
    });
    let (mut terminate, mut interrupt) =
        (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn signals(_: &Arc<App>) -> Result<impl Future<Output = ()> + use<>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
