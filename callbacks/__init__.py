"""The wiring of each page: controls, one library call, charts. docs/code-map.md says how to add one."""
