; RUN: %check-program %s
(use gauche.partcont)

(define seen '())
(define (main arguments)
  (dotimes (i 3) (push! seen i))
  (let1 k (reset (* 2 (call/pc (^(k) k))))
    (print "doubled: " (map k seen)))
  0)
; CHECK: doubled: (4 2 0)
