    // A lemma for FM6126A panels: their set-up is over before any row is latched.
    wire [1:0] pass = dut.hub.set_up.pass;
    wire latched = dut.hub.set_up.latched;
    always @* set_up_first: assert (pass <= 2 && (pass == 2 || shifting) && (pass == 2 && !latched || !loaded && countdown == 0));
