import { serve } from "@haulwise/workers";
import { createRecourseService } from "./recourse/service.js";

serve(createRecourseService());
