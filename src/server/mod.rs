//! `xqx server`: the Language Server Protocol, and nothing else. Every answer comes from the [`Workspace`](crate::Workspace).
//!
//! One thread reads messages into a queue, and another answers them in order. A change only updates its buffer. The
//! parsing waits until the queue is empty or a request needs it, so a burst of keystrokes is parsed once.

mod buffer;
mod capabilities;
mod findings;
mod lines;
mod notifications;
mod project;
mod requests;
mod tokens;
mod uris;
mod wire;

use std::io::{self, BufWriter};
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Instant;

use lsp_server::{ErrorCode, Message, Notification, Request, Response, ResponseError};
use lsp_types::notification::{Exit, Notification as Method, ShowMessage};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{MessageType, ShowMessageParams};
use serde_json::Value;

use capabilities::Client;
use project::Project;
use wire::Incoming;

use crate::document::Options;
use crate::settings;

type Answer<T> = Result<T, ResponseError>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    stage: Stage,
    client: Client,
    project: Project,
    reported_fault: Option<settings::Error>,
    /// What has yet to be written.
    outbox: Vec<Message>,
}

/// Serves standard input until it ends, and gives the exit status.
pub(crate) fn run(options: Options, threads: Option<NonZeroUsize>) -> u8 {
    let (sender, queue) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        std::iter::from_fn(|| wire::read(&mut input)).try_for_each(|incoming| sender.send(incoming))
    });
    let project = Project::new(options, threads);
    let mut server =
        Server { stage: Stage::Starting, client: Client::default(), project, reported_fault: None, outbox: Vec::new() };
    // Output that cannot be written means that the editor has gone.
    server.serve(&queue, &mut BufWriter::new(io::stdout().lock())).unwrap_or(1)
}

impl Server {
    fn serve(&mut self, queue: &Receiver<Incoming>, output: &mut impl io::Write) -> io::Result<u8> {
        loop {
            self.outbox.drain(..).try_for_each(|message| message.write(output))?;
            let is_running = self.stage == Stage::Running;
            let incoming = match is_running {
                true => queue.recv_timeout(self.project.next_work().saturating_duration_since(Instant::now())),
                false => queue.recv().map_err(RecvTimeoutError::from),
            };
            match incoming {
                Err(RecvTimeoutError::Timeout) => self.guarded_or_shown(|server| {
                    server.work();
                    Ok(())
                }),
                Err(RecvTimeoutError::Disconnected) => {
                    // What was sent has its diagnostics, even if the input ended at once.
                    if is_running {
                        self.guarded_or_shown(Self::catch_up);
                    }
                    return self.outbox.iter().try_for_each(|message| message.write(output)).map(|()| 0);
                }
                Ok(Err(malformed)) => malformed.answer(output)?,
                Ok(Ok(Message::Request(request))) => {
                    let id = request.id.clone();
                    let response_result = self.guarded(|server| server.request(request));
                    self.outbox.push(Response { id, response_result }.into());
                }
                Ok(Ok(Message::Notification(exit))) if exit.method == Exit::METHOD => {
                    return Ok(u8::from(self.stage != Stage::ShutDown));
                }
                Ok(Ok(Message::Notification(notification))) if is_running => {
                    self.guarded_or_shown(|server| server.take_note(notification));
                }
                Ok(Ok(_)) => {}
            }
        }
    }

    fn request(&mut self, Request { method, mut params, .. }: Request) -> Answer<Value> {
        uris::mend(&mut params);
        match (self.stage, method.as_str()) {
            (Stage::Starting, Initialize::METHOD) => self.initialize(&params),
            (Stage::Starting, _) => Err(error(ErrorCode::ServerNotInitialized, "`initialize` must come first")),
            (Stage::ShutDown, _) => Err(error(ErrorCode::InvalidRequest, "the server has been shut down")),
            (Stage::Running, Initialize::METHOD) => {
                Err(error(ErrorCode::InvalidRequest, "the server is running already"))
            }
            (Stage::Running, _) => {
                self.guarded_or_shown(Self::catch_up);
                if method == Shutdown::METHOD {
                    self.stage = Stage::ShutDown;
                    return Ok(Value::Null);
                }
                self.answer(&method, params)
            }
        }
    }

    fn call<R: lsp_types::request::Request>(
        &mut self,
        params: Value,
        handler: fn(&mut Self, R::Params) -> Answer<R::Result>,
    ) -> Answer<Value> {
        let params = serde_json::from_value(params).map_err(|fault| invalid(R::METHOD, &fault))?;
        serde_json::to_value(handler(self, params)?).map_err(|fault| error(ErrorCode::InternalError, fault.to_string()))
    }

    /// A bug in one answer should not take the editor's server away.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Answer<T>) -> Answer<T> {
        let bug = |_| Err(error(ErrorCode::InternalError, "the server failed, which is a bug in xqx"));
        catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(bug)
    }

    /// For work that has no request to answer.
    fn guarded_or_shown(&mut self, work: impl FnOnce(&mut Self) -> Answer<()>) {
        if let Err(error) = self.guarded(work) {
            self.show(MessageType::ERROR, error.message);
        }
    }

    fn notify<N: Method>(&mut self, params: N::Params) {
        self.outbox.push(Notification::new(N::METHOD.to_owned(), params).into());
    }

    fn show(&mut self, typ: MessageType, message: String) {
        self.notify::<ShowMessage>(ShowMessageParams { typ, message: format!("xqx: {message}") });
    }
}

fn error(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

fn invalid(method: &str, fault: &serde_json::Error) -> ResponseError {
    error(ErrorCode::InvalidParams, format!("the parameters of `{method}` are not valid: {fault}"))
}
