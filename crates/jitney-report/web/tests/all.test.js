// One process, so that one browser serves every test.
import "./report.js";
import "./map.js";
import "./planner.js";
import "./other-pages.js";
import "./live.js";
import "./driver.js";
