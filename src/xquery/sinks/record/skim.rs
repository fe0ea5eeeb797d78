//! Where only the comments are wanted, the recorder need not follow the source between them.
//!
//! It loses its place on purpose, passes over whole subtrees, and finds its place again at the last variable before the
//! next `(:`. A variable will do because its node's offset is that of its first token.

use memchr::memmem::Finder;

use super::Recorder;
use crate::tree::{Kind, Node, NodeId, Tag};
use crate::xquery::sinks::Sink;
use crate::xquery::sinks::frames::Item;

pub(super) struct Skim {
    opening: Finder<'static>,
    /// The offset from which the next stretch is to be looked for.
    look_at: usize,
    /// The first node that has not been looked at.
    unseen: NodeId,
    /// The variable at which to follow the source again. Past the last comment there is none, and this is no node's id.
    pub(super) resume_at: Option<NodeId>,
}

impl Skim {
    const NEVER: NodeId = NodeId::MAX;

    pub(super) fn new() -> Self {
        Self { opening: Finder::new("(:"), look_at: 0, unseen: 0, resume_at: None }
    }

    pub(super) fn is_past_comments(&self) -> bool {
        self.resume_at == Some(Self::NEVER)
    }
}

impl<'t> Recorder<'t> {
    /// Passes over a node if it ends before the place where the source is followed again.
    #[inline]
    pub(super) fn skips(&mut self, node: Node<'t>) -> bool {
        if self.skim.resume_at.is_none() && self.at >= self.skim.look_at {
            self.look_ahead(node);
        }
        let skips = self.skim.resume_at.is_some_and(|resume_at| node.end() <= resume_at);
        if skips {
            self.enter(node);
            self.advance(Item::Token(Tag::Value), None, self.at);
            self.leave();
        }
        skips
    }

    fn look_ahead(&mut self, node: Node) {
        let Some(opening) = self.skim.opening.find(&self.source.as_bytes()[self.at..]).map(|found| self.at + found)
        else {
            self.skim.resume_at = Some(Skim::NEVER);
            return;
        };
        let (first, nodes) = (self.skim.unseen.max(node.id()), &node.tree().nodes);
        self.skim.unseen = nodes.len() as NodeId;
        for (id, variable) in (first..).zip(&nodes[first as usize..]).filter(|(_, node)| node.kind == Kind::VarRef) {
            if variable.offset as usize >= opening {
                self.skim.unseen = id;
                break;
            }
            self.skim.resume_at = Some(id);
        }
        self.skim.look_at = opening + 1;
    }

    /// Tells whether the source is being followed, which it is again from the `$` of the variable that was chosen.
    #[inline]
    pub(super) fn resumes(&mut self) -> bool {
        let top = self.frames.top().node;
        let resumes = self.skim.resume_at.take_if(|resume_at| *resume_at == top.id()).is_some();
        if resumes {
            self.at = top.offset();
        }
        resumes
    }
}
