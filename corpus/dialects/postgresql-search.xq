//team[@name = "R&D" = true()]/namespace::*[-../@a | ../@b < 7mod 2]/parent::node()[processing-instruction('x')]
