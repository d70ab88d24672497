require("./job.cjs")(require("kindtree"), require("kindtree/changes"));
