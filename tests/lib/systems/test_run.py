import numpy as np

import cesco_lib as cl

RUN = cl.integrate(cl.solar_system(), cl.J2000 + np.array([0, 400, 800]))


def test_one_body_of_a_run():
    assert RUN.r.shape == RUN.v.shape == (3, 8, 3)
    assert (RUN["Jupiter"].r == RUN.r[:, 4]).all()
    assert RUN[4].name == RUN.names[4] == "Jupiter"
    np.testing.assert_allclose(RUN["Jupiter"].elements.a, RUN.elements.a[:, 4], rtol=1e-14)
    np.testing.assert_allclose(RUN.elements.a[0], RUN.system.elements.a, rtol=1e-14)


def test_a_run_can_be_continued():
    continued = cl.integrate(RUN.system_at(1), RUN.times[2])
    np.testing.assert_allclose(continued.r[0], RUN.r[2], rtol=0, atol=1e-10)
