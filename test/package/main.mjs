import * as kindtree from "kindtree";
import * as changes from "kindtree/changes";
import job from "./job.cjs";

job(kindtree, changes);
