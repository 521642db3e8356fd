"""The formulas that Cesco (1966) numbers, with the slips of the text corrected."""

from ._statement import Kind

# fmt: off
NUMBERED: dict[str, tuple[Kind, list[str]]] = {
    "S": ("premise", [
        "ddot(x) + mu*(x/r**3) = R_x",
        "ddot(y) + mu*(y/r**3) = R_y",
        "ddot(z) + mu*(z/r**3) = R_z",
    ]),
    "1": ("definition", [
        "x = l_1*xi + l_2*eta; xdot = l_1*xidot + l_2*etadot",
        "y = m_1*xi + m_2*eta; ydot = m_1*xidot + m_2*etadot",
        "z = n_1*xi + n_2*eta; zdot = n_1*xidot + n_2*etadot",
    ]),
    "2": ("definition", [
        "xi = a*(cos(E) - e); xidot = -n*a**2/r*sin(E)",
        "eta = a*sqrt(1 - e**2)*sin(E); etadot = n*a**2/r*sqrt(1 - e**2)*cos(E)",
    ]),
    "3": ("definition", [
        "r = a*(1 - e*cos(E)); rdot = n*a**2/r*e*sin(E)",
        "M = E - e*sin(E); M = n*t + epsilon - varpi",
    ]),
    "4": ("definition", [
        "l_1 = cos(Omega)*cos(omega) - sin(Omega)*sin(omega)*cos(i)",
        "m_1 = sin(Omega)*cos(omega) + cos(Omega)*sin(omega)*cos(i)",
        "n_1 = sin(omega)*sin(i)",
        "l_2 = -cos(Omega)*sin(omega) - sin(Omega)*cos(omega)*cos(i)",
        "m_2 = -sin(Omega)*sin(omega) + cos(Omega)*cos(omega)*cos(i)",
        "n_2 = cos(omega)*sin(i)",
    ]),
    "5": ("proved", [
        "y*zdot - z*ydot = C*sin(Omega)*sin(i)",
        "x*zdot - z*xdot = C*cos(Omega)*sin(i)",
        "x*ydot - y*xdot = C*cos(i)",
    ]),
    "6": ("proved", ["V**2 = xdot**2 + ydot**2 + zdot**2 = 2*mu/r - mu/a"]),
    "7": ("proved", ["1/a = 2/r - V**2/mu"]),
    "8": ("proved", ["R_a = 1/a*(x*R_x + y*R_y + z*R_z)"]),
    "9": ("proved", ["d(x, e) = -a*l_1 - a*e/sqrt(1 - e**2)*l_2*sin(E) + xdot/n*sin(E)"]),
    "10": ("proved", [
        """R_varpi = (l_2*xi - l_1*eta - xdot/n)*R_x
                   + (m_2*xi - m_1*eta - ydot/n)*R_y
                   + (n_2*xi - n_1*eta - zdot/n)*R_z""",
    ]),
    "11": ("proved", ["R_epsilon = 1/n*(xdot*R_x + ydot*R_y + zdot*R_z)"]),
    "12": ("proved", [
        """R_epsilon + R_varpi = (l_2*xi - l_1*eta)*R_x + (m_2*xi - m_1*eta)*R_y
                               + (n_2*xi - n_1*eta)*R_z""",
    ]),
    "13": ("proved", [
        """R_epsilon + R_varpi = -(y*cos(i) + z*cos(Omega)*sin(i))*R_x
                               + (x*cos(i) - z*sin(Omega)*sin(i))*R_y
                               + (x*cos(Omega) + y*sin(Omega))*sin(i)*R_z""",
    ]),
    "14": ("proved", [
        """R_Omega = (-l_2*xi + l_1*eta - y)*R_x + (-m_2*xi + m_1*eta + x)*R_y
                   + (-n_2*xi + n_1*eta)*R_z""",
    ]),
    "15": ("proved", ["R_Omega + R_epsilon + R_varpi = x*R_y - y*R_x"]),
    "16": ("proved", [
        "R_i = z*sin(Omega)*R_x - z*cos(Omega)*R_y + (y*cos(Omega) - x*sin(Omega))*R_z",
    ]),
    "17": ("proved", [
        "1/a**2*D(a) = 2/r**3*r*rdot + 2/mu*(xdot*ddot(x) + ydot*ddot(y) + zdot*ddot(z))",
    ]),
    "18": ("proved", ["e*sin(E) = r*rdot/sqrt(mu*a)"]),
    "19": ("proved", ["e*cos(E) = 1 - r/a"]),
    "20": ("proved", ["e**2 = (1 - r/a)**2 + r**2*rdot**2/(mu*a)"]),
    "21": ("proved", [
        """e*D(e) = (1 - r/a)*(r*dot(a)/a**2 - rdot/a)
                  + r*rdot/(mu*a**2)*(a*(rdot**2 + r*ddot(r)) - 1/2*r*rdot*dot(a))""",
    ]),
    "22": ("proved", [
        """rdot**2 + r*ddot(r) = V**2 + x*ddot(x) + y*ddot(y) + z*ddot(z)
                               = mu/r - mu/a + x*R_x + y*R_y + z*R_z""",
    ]),
    "23": ("proved", [
        """C*sin(i)*D(i) = -R_Omega - R_epsilon - R_varpi + (R_epsilon + R_varpi)*cos(i)
                         = -R_Omega - 2*(R_epsilon + R_varpi)*sin(i/2)**2""",
    ]),
    "24": ("proved", [
        """D(Omega) = 1/(C*sin(i))*(z*sin(Omega)*R_x - z*cos(Omega)*R_y
                                    + (y*cos(Omega) - x*sin(Omega))*R_z)""",
    ]),
    "25": ("proved", ["x*cos(Omega) + y*sin(Omega) = xi*cos(omega) - eta*sin(omega)"]),
    "26": ("proved", ["y*cos(Omega) - x*sin(Omega) = (xi*sin(omega) + eta*cos(omega))*cos(i)"]),
    "I": ("proved", ["D(a) = 2/(n*a)*R_epsilon"]),
    "II": ("proved", [
        "D(e) = sqrt(1 - e**2)/(n*a**2*e)*(sqrt(1 - e**2)*R_epsilon - (R_epsilon + R_varpi))",
    ]),
    "III": ("proved", ["D(i) = -1/(C*sin(i))*R_Omega - tan(i/2)/C*(R_epsilon + R_varpi)"]),
    "IV": ("proved", ["D(Omega) = 1/(C*sin(i))*R_i"]),
    "V": ("proved", ["D(varpi) = tan(i/2)/C*R_i + sqrt(1 - e**2)/(n*a**2*e)*R_e"]),
    "VI": ("proved", [
        """D(epsilon_I) = D(epsilon) + t*D(n)
            = -2/(n*a)*R_a + sqrt(1 - e**2)*((1 - sqrt(1 - e**2))/(n*a**2*e))*R_e
              + tan(i/2)/C*R_i""",
    ]),
}
# fmt: on
