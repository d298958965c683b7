// Faces take the change in the velocity of their two cells, and not that velocity, whose mean would
// blur. So that what only the faces hold dies out, they keep no more than this of it.
const float KEPT = 0.7;
