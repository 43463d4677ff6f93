"""Each page's answer: controls, one library call, charts. docs/code-map.md says how to add one."""
