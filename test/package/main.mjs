import * as kindtree from "kindtree";
import * as changes from "kindtree/changes";
import * as core from "kindtree/core";
import job from "./job.cjs";

job(kindtree, changes, core);
