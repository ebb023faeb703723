"""Whether an answer is right. Start with judge.py."""
