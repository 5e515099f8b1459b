//! An editor, at the other end of two pipes from a language server.

use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::process::ExitCode;
use std::thread::{self, JoinHandle};

use serde_json::Value;

pub struct Client {
    requests: PipeWriter,
    answers: BufReader<PipeReader>,
    /// There is none for a server in another process.
    server: Option<JoinHandle<ExitCode>>,
}

impl Client {
    pub fn start(serve: fn(PipeReader, PipeWriter) -> ExitCode) -> Client {
        let [(input, requests), (answers, output)] =
            [(); 2].map(|()| io::pipe().expect("a pipe can be made"));
        let server = thread::spawn(move || serve(input, output));
        Client { requests, answers: BufReader::new(answers), server: Some(server) }
    }

    /// Takes the process's pipes over.
    #[cfg(target_os = "linux")]
    pub fn of_process(server: &mut std::process::Child) -> Client {
        use std::os::fd::OwnedFd;
        let requests = OwnedFd::from(server.stdin.take().expect("it is piped")).into();
        let answers = OwnedFd::from(server.stdout.take().expect("it is piped")).into();
        Client { requests, answers: BufReader::new(answers), server: None }
    }

    /// Sends a message, and waits for the server's next.
    pub fn ask(&mut self, message: &Value) -> Vec<u8> {
        self.send(message);
        self.receive()
    }

    pub fn send(&mut self, message: &Value) {
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.requests.write_all(framed.as_bytes()).expect("the server reads");
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = serde_json::from_slice(&self.receive()).expect("the server sends JSON");
            if is_wanted(&message) {
                return message;
            }
        }
    }

    /// Waits until the server has ended, so that it works on no other side's clock.
    pub fn leave(mut self) {
        drop(self.requests);
        io::copy(&mut self.answers, &mut io::sink()).expect("the pipe can be read");
        self.server.map(JoinHandle::join).transpose().expect("the server does not panic");
    }

    fn receive(&mut self) -> Vec<u8> {
        let mut read = || {
            let mut header = String::new();
            self.answers.read_line(&mut header)?;
            self.answers.read_line(&mut header)?;
            let length = header.trim_start_matches("Content-Length:").trim().parse();
            let mut body = vec![0; length.map_err(io::Error::other)?];
            self.answers.read_exact(&mut body).map(|()| body)
        };
        read().expect("the server answers")
    }
}
