# A script of your own starts like this one. Run it with "sage script.sage".
from sage_riordan import *

G.<x> = RiordanGroup(QQ)
print(G(1, 1 - x)^-1)
print(prove("Sum_{k=0..n} C(n,k)^2 = C(2n,n)"))
