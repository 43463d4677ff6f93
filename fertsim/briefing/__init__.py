"""Policy what-ifs: scenarios against a baseline on calendar years, and the documents that tell of them."""
