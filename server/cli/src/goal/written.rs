//! A test that is written in the file, for `derive --test` and `run --test`.

use homing_core::{Cancel, Goal, Test, TestCheck};
use homing_report::derivation::{check_block, find_test};
use homing_syntax::TestBlock;
use homing_syntax::fsm::{self, TestView};

use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::source::Source;

/// A test block that its checker has passed.
pub(crate) struct WrittenTest<'a> {
    pub(crate) goal: Goal,
    pub(crate) test: &'a Test,
    pub(crate) check: TestCheck,
    block: &'a TestBlock,
}

impl<'a> WrittenTest<'a> {
    /// A wrong test could name a wrong state, so it is refused.
    pub(crate) fn find(source: &'a Source, name: &str) -> Result<Self> {
        let (model, shown) = (source.model(), fsm::show(name));
        let block = &model.tests[find_test(model, name)?];
        if let Some(((goal, check), test)) =
            check_block(model, block, &Cancel::default()).zip(block.test.as_ref())
            && let check @ TestCheck { fault: None, .. } = check?
        {
            return Ok(WrittenTest { goal, test, check, block });
        }
        let message = format_args!("the test {shown} is wrong; `homing check` shows why");
        Err(Error::new(message).with_outcome(Outcome::Failed))
    }

    pub(crate) fn view(&self) -> TestView<'_> {
        let WrittenTest { goal, test, check, block } = self;
        TestView { goal, test, shared_ends: &block.shared_ends, possible: &check.possible }
    }
}
