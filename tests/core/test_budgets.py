from math import inf

from vchc_ref.core.support.budgets import (
    checkpoint,
    end_if_out_of_time,
    run_out_of_time,
    spend,
    until,
    within,
    work_left,
)


def test_a_step_ends_at_the_first_checkpoint_after_its_work():
    done = []
    with until(inf) as account, within(10):
        for step in range(100):
            checkpoint(4)
            done.append(step)
    assert (done, account.spent, account.is_out_of_time) == ([0, 1, 2], 12, False)


def test_an_inner_budget_cannot_outlast_an_outer_one():
    passed = []
    with until(inf), within(1000):
        with within(5), within(1000):
            spend(5)
            checkpoint()
            passed.append("inner")
        checkpoint()
        passed.append(work_left())
    assert passed == [995]


def test_the_deadline_ends_the_run_through_every_budget():
    passed = []
    with until(-inf) as account:
        with within(1000):
            checkpoint()
        passed.append("after the step")
    assert (passed, account.is_out_of_time) == ([], True)


def test_a_step_that_the_clock_has_stopped_is_the_last():
    passed = []
    with until(inf) as account:
        run_out_of_time()
        checkpoint()
        passed.append("the rest of the step")
        end_if_out_of_time()
        passed.append("the next step")
    assert (passed, account.is_out_of_time) == (["the rest of the step"], True)
