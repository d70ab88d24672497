require("./job.cjs")(require("kindtree"), require("kindtree/changes"), require("kindtree/core"));
