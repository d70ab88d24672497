// npm run outliner: the outliner for one person. PORT chooses the port.
import { serve } from "./site.js";

await serve({ entry: "app.tsx", port: Number(process.env.PORT ?? 5173), policy: "default-src 'self'" });
