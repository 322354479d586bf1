// The standard gates that are not in the gate set, with Qiskit's matrices.
// None takes an ancilla. Names that start with an underscore are private.

gate id a { }
gate u0(length) a { }
gate delay(length) a { }

gate p(angle) a { rz(angle) a; gphase(angle/2); }
gate U(theta, phi, lambda) a { p(lambda) a; ry(theta) a; p(phi) a; }
gate u2(phi, lambda) a { p(lambda + pi) a; h a; p(phi) a; }
gate sx a { h a; s a; h a; }
gate sxdg a { h a; sdg a; h a; }

gate cy a, b { sdg b; cx a, b; s b; }
gate csx a, b { h b; cs a, b; h b; }
gate crz(angle) a, b { rz(angle/2) b; cx a, b; rz(-angle/2) b; cx a, b; }
gate cry(angle) a, b { ry(angle/2) b; cx a, b; ry(-angle/2) b; cx a, b; }
gate crx(angle) a, b { h b; crz(angle) a, b; h b; }
gate cp(angle) a, b { p(angle/2) a; crz(angle) a, b; }
gate cu(theta, phi, lambda, gamma) a, b {
  p(gamma + (phi + lambda)/2) a;
  rz((lambda - phi)/2) b;
  cx a, b;
  rz(-(phi + lambda)/2) b; ry(-theta/2) b;
  cx a, b;
  ry(theta/2) b; rz(phi) b;
}
gate cu3(theta, phi, lambda) a, b { cu(theta, phi, lambda, 0) a, b; }
gate rzz(angle) a, b { cx a, b; rz(angle) b; cx a, b; }
gate rxx(angle) a, b { cx a, b; rx(angle) a; cx a, b; }

// Toffoli gates up to relative phases (Maslov, arXiv:1508.03273).
gate rccx a, b, c { h c; t c; cx b, c; tdg c; cx a, c; t c; cx b, c; tdg c; h c; }
gate _turn c, d { h d; t d; cx c, d; tdg d; h d; }
gate _kick a, b, d { cx a, d; t d; cx b, d; tdg d; }
gate rc3x a, b, c, d { _turn c, d; _kick a, b, d; _kick a, b, d; _turn c, d; }

// Each further control halves the angle, and undoes it where that control is 0.
gate _c2rz(angle) a, b, c { crz(angle/2) b, c; cx a, c; crz(-angle/2) b, c; cx a, c; }
gate _c3rz(angle) a, b, c, d { _c2rz(angle/2) b, c, d; cx a, d; _c2rz(-angle/2) b, c, d; cx a, d; }
gate _c4rz(angle) a, b, c, d, e { _c3rz(angle/2) b, c, d, e; cx a, e; _c3rz(-angle/2) b, c, d, e; cx a, e; }
gate _c3p(angle) a, b, c, d { cp(angle/4) a, b; _c2rz(angle/2) a, b, c; _c3rz(angle) a, b, c, d; }
gate c3x a, b, c, d { h d; _c3p(pi) a, b, c, d; h d; }
gate c3sqrtx a, b, c, d { h d; _c3p(pi/2) a, b, c, d; h d; }
gate c4x a, b, c, d, e { h e; _c3p(pi/2) a, b, c, d; _c4rz(pi) a, b, c, d, e; h e; }
